"""A sheet as it is to be written, apart from the library that writes it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from core.cells.kinds import Cell


class Header(NamedTuple):
    text: str
    note: str = ""
    is_text: bool = False  # So that 007 typed later stays 007.
    is_dated: bool = False
    is_figure: bool = False  # Shown rounded, with thousands marked.
    is_warning: bool = False  # A value above 0 stands out.
    choices: tuple[str, ...] = ()
    names_from: str = ""  # The sheet whose first column is offered as a pick list.
    hides_seconds: bool = False


class ListLook(NamedTuple):
    """What differs with the language of a list to print and tick off."""

    day_format: str = "ddd d mmm"  # In Excel's notation.
    day_width: int = 9  # In digits.
    page_number: str = "Page &P of &N"
    column_keys: Sequence[str] = ()  # A hidden row above the headers, by which the list is read back.


class Sheet(NamedTuple):
    """A filterable table. `rows` may be made as they are written; `size` says how many to expect."""

    title: str
    headers: Sequence[Header]
    rows: Iterable[Sequence[Cell]]
    size: int
    is_input: bool = True
    heading: str = ""  # Makes it a list to print and tick off.
    page_breaks: Sequence[int] = ()  # Before these rows.
    remark: str = ""  # Beside the heading.
    is_hidden: bool = False
    prints_narrow: bool = False  # Only the columns that fit on one page are printed.
    look: ListLook = ListLook()  # Only with a `heading`.

    @property
    def header_row(self) -> int:
        """Counted from 1."""
        return 1 + bool(self.heading) + bool(self.look.column_keys)


class Label(NamedTuple):
    """A cell of a `Form` that is more than a value."""

    text: str
    style: str = "header"  # Or "number header", "title", "name", "remark", "alarm".
    note: str = ""


class Entry(NamedTuple):
    """A cell of a `Form` to be filled in."""

    value: Cell
    header: Header


class GridRow(NamedTuple):
    """A row of a `Form`: a name, and then what may be thousands of numbers."""

    name: str
    values: Sequence[Cell]


class Form(NamedTuple):
    """A sheet laid out freely."""

    title: str
    rows: Iterable[Sequence[Cell | Label | Entry] | GridRow]
    size: int
    widths: Sequence[float]
    is_input: bool = True
    is_hidden: bool = False
    first_printed_column: int = 0
