# For conda. The versions stand in requirements.txt alone.
name: microboil
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - -e .
