"""Measurement files as people save them, read into SI.

``_text`` and ``_workbook`` give rows of cells, and ``_table`` divides them into tables. ``_header``
and ``_headings`` say what each column is called, by the names in ``vocabulary.toml``, and
``_choose`` which quantity it holds. ``_rows`` finds the rows that are no measurements, ``_columns``
converts the rest, each as a ``_source``, with ``_numbers``, ``_units`` and ``_gauge``, and
``_points`` checks the physics.

A step that would have to guess adds a question to the ``Messages`` of ``_report``, and the reading
goes on as far as it can. ``_read`` then refuses the file with all the questions at once.
"""

from ._read import read_measurements

__all__ = ["read_measurements"]
