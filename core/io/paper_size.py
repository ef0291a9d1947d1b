"""The size of paper that workbooks are set up for. The window sets its region's; commands keep A4."""

from typing import Literal

PaperSize = Literal["A4", "Letter"]

# From the Unicode CLDR's measurement data. Every other region uses A4.
_LETTER_REGIONS = ("BZ", "CA", "CL", "CO", "CR", "GT", "MX", "NI", "PA", "PH", "PR", "SV", "US", "VE")

_of_process: PaperSize = "A4"


def paper_size_in(region: str) -> PaperSize:
    """`region` is a code such as "MX"."""
    return "Letter" if region in _LETTER_REGIONS else "A4"


def paper_size() -> PaperSize:
    return _of_process


def set_paper_size(size: PaperSize) -> None:
    global _of_process
    _of_process = size
