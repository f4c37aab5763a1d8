"""A table of text, from a CSV file or from one sheet of a workbook."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Sheet:
    name: str
    """The file, and the sheet if it is a workbook's, as messages name them."""
    rows: list[tuple[int, list[str]]]
    """Each row that is not blank, with its line number. Cells are trimmed."""
    is_workbook: bool = False
    """Then cells typed as numbers have a decimal point and no exponent, and typed dates and times are in ISO form."""
    is_comma_separated: bool = False
    """Then a point in a number is its decimal mark, unless the numbers show otherwise."""
