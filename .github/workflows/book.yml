name: Test and publish

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
      - name: Download the measurements
        # It retries each file. A set that stays out of reach is shown from stored statistics.
        run: make data
        continue-on-error: true
      - run: .ci/run
      - name: Build the PDF, and link it from the site
        run: |
          sudo apt-get update -qq
          sudo apt-get install -qq -y latexmk texlive-xetex texlive-latex-extra \
            texlive-fonts-recommended fonts-freefont-otf
          make pdf
          make book
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
      # The commands of "Reproducing the book", for a machine without make.
      - run: python -m pip install -r requirements.txt -e .
      - run: python -m pytest -n auto
      - run: python -m pytest -n auto --dist loadscope --nbval --nbval-current-env notebooks
      - run: jupyter-book build . --warningiserror --keep-going

  publish:
    if: github.ref == 'refs/heads/main' && github.event_name != 'pull_request'
    needs: test
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
