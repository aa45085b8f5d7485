"""How large a file may be."""

FILE_BYTES = 500_000_000
UNPACKED_BYTES = 1_500_000_000  # a workbook's parts together; its sheets are read as streams
PART_BYTES = 100_000_000  # any other XML part of a workbook, which is read whole
ROWS = 5_000_000
CELLS = 100_000_000
LINE = 10_000_000  # characters in one line of text, whose cells are all held at once
HEADER_ROWS = 200  # the header is among the first so many rows that are not empty


def refuse_above(limit: int, size: int, what: str) -> None:
    if size > limit:
        raise ValueError(
            f"it has {size:,} {what}, and the limit is {limit:,}. Split it, or remove the columns"
            " and sheets that you do not need."
        )
