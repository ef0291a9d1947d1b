"""Sheets being read: the faults found so far, and the row that each object came from."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from msgspec.structs import replace

from core.cells.kinds import Kind
from core.cells.notation import Notation, Scale
from core.cells.values.ids import Names
from core.cells.values.words import BadValue
from core.io.codec import MOST_ISSUES
from core.io.importing.options import ImportOptions
from core.io.importing.sources.sheet import letters
from core.io.monitor import Monitor, unmonitored
from core.io.workbook.book import BrokenCell, Rows
from core.language import marked, tr
from core.model import InputError, Issue, Problem
from core.model.issues import suggest

T = TypeVar("T")

_ODD_SPACE = re.compile("[\xa0\u2007\u2009\u202f]")
_ITEM = re.compile('"[^"]*"|[^,;:\n]+')
_UNKNOWN_NAME = {  # By the field that holds the name: the message and the remedy.
    "job": (marked("There is no order '{name}'."), marked("Add that order, or remove this row.")),
    "product": (marked("There is no product '{name}'."), marked("Add that product, or remove this row.")),
    "machine": (marked("There is no machine '{name}'."), marked("Add that machine, or remove this row.")),
    "calendar": (marked("There is no calendar '{name}'."), marked("Add that calendar, or remove this row.")),
    "resource": (marked("There is no resource '{name}'."), marked("Add that resource, or remove this row.")),
    "material": (marked("There is no material '{name}'."), marked("Add that material, or remove this row.")),
    "grid": (marked("There is no grid '{name}'."), marked("Add that grid, or remove this row.")),
}


class Row(NamedTuple):
    """`values` has no entry for an empty cell."""

    sheet: str
    number: int
    values: dict[str, Any]
    columns: Mapping[str, int]

    def place(self, field: str = "") -> str:
        if field in self.columns:
            return cell_place(self.sheet, self.number, self.columns[field])
        return row_place(self.sheet, self.number)


Tables = dict[str, list[Row]]  # By title.


class Source:
    def __init__(
        self,
        titles: Iterable[str],
        rows_of: Callable[[str], Rows],
        options: ImportOptions,
        monitor: Monitor = unmonitored,
    ) -> None:
        self.titles = list(titles)
        self.rows_of = rows_of
        self.monitor = monitor
        self.options = options
        self.scale = Scale()
        self.format = 1
        self.attributes = Names()  # Those that rules name.
        self.quoted: set[str] = set()  # The names that a cell gives in quotes, and so means to the letter.
        self._issues: list[Issue] = []
        self._origins: dict[int, tuple[Any, Row]] = {}

    def refuse(self, place: str, message: str, remedy: str) -> None:
        """Reading goes on, so that all of a file's faults come at once."""
        self._issues.append(Issue(place, message, remedy))
        if len(self._issues) >= MOST_ISSUES:
            self.raise_issues()

    def raise_issues(self) -> None:
        if self._issues:
            raise InputError(self._issues)

    def scale_for(self, cells: Iterable[Any]) -> Scale:
        """With the decimal mark and date order that these cells show, or else those that were asked for."""
        asked = Notation(self.options.decimal, self.options.date_order)
        return self.scale._replace(notation=asked.evident_in(cells))

    def value(self, kind: Kind, cell: Any, scale: Scale, address: tuple[str, int, int]) -> Any:
        """None if the cell is empty, or has been refused."""
        if is_empty(cell):
            return None
        if type(cell) is BrokenCell:
            self.refuse(cell_place(*address), cell.fault, cell.remedy)
            return None
        if type(cell) is str and _ODD_SPACE.search(cell):
            cell = _ITEM.sub(self._as_spelled_elsewhere, cell)
        try:
            value = kind.read(cell, scale)
        except BadValue as error:
            shown = str(cell).removesuffix(".0")[:60]
            self.refuse(cell_place(*address), error.about(shown), error.remedy)
            return None
        if type(value) is str and type(cell) is str and cell.lstrip()[0] == '"':
            self.quoted.add(value)
        return value

    def _as_spelled_elsewhere(self, item: re.Match[str]) -> str:
        """A name that was pasted from a mail or a web page has no-break spaces, which nobody can see."""
        plain, (anywhere, first_columns) = _ODD_SPACE.sub(" ", item[0]), self._texts
        are_two_things = any({item[0].strip(), plain.strip()} <= names for names in first_columns)
        return plain if plain.strip() in anywhere and not are_two_things else item[0]

    @cached_property
    def _texts(self) -> tuple[set[str], list[set[Any]]]:
        """Every name in the workbook, and those that each sheet lists in its first column."""
        sheets = [self.rows_of(title) for title in self.titles]
        cells = {cell for rows in sheets for row in rows for cell in row if type(cell) is str}
        names = {item.strip() for cell in cells for item in _ITEM.findall(cell)}
        return names, [{row[0] for row in rows if row} for rows in sheets]

    def made(self, item: T, row: Row) -> T:
        self._origins[id(item)] = item, row  # Keeping the item keeps its id from being used again.
        return item

    def item(self, struct: Callable[..., T], row: Row, **parts: Any) -> T:
        return self.made(struct(**row.values, **parts), row)

    def items(self, struct: Callable[..., T], rows: list[Row]) -> tuple[T, ...]:
        return tuple(self.item(struct, row) for row in rows)

    def grouped(self, rows: list[Row], field: str, known: Collection[str]) -> dict[str, list[Row]]:
        """Rows by what they belong to, whose name is taken out of their values."""
        groups = defaultdict(list)
        for row in rows:
            name = row.values.pop(field)
            self.require_known(row.place(field), field, name, known)
            groups[name].append(row)
        return groups

    def require_known(self, place: str, field: str, name: str, known: Collection[str]) -> None:
        if name not in known:
            message, remedy = _UNKNOWN_NAME[field]
            self.refuse(place, tr(message, name=name), suggest(name, known, tr(remedy)))

    def refuse_empty(self, place: str, title: str) -> None:
        # Translators: {column} is the English heading of a column in the workbook.
        self.refuse(place, tr("{column} is empty.", column=title), tr("Fill it in."))

    def located(self, issue: Issue, problem: Problem) -> Issue:
        """With the sheet and cell put before its place, where they are known."""
        node: Any = problem
        place = ""
        for at, step in enumerate(issue.path, 1):
            try:
                node = node[step] if isinstance(node, tuple | dict) else getattr(node, str(step))  # type: ignore[index]
            except (LookupError, AttributeError, TypeError):
                break
            if id(node) in self._origins:
                row, inner = self._origins[id(node)][1], ":".join(map(str, issue.path[at:]))
                place = row.place(inner if inner in row.columns else inner.partition(":")[0])
        return replace(issue, place=f"{place} ({issue.place})") if place else issue


def is_empty(cell: Any) -> bool:
    return cell is None or (type(cell) is str and not cell.strip())


def sheet_place(title: str) -> str:
    return tr("Sheet '{sheet}'", sheet=title)


def row_place(sheet: str, row_number: int) -> str:
    # Translators: {place} names a sheet, as in: Sheet 'Orders', row 5
    return tr("{place}, row {number}", place=sheet, number=row_number)


def cell_place(sheet: str, row_number: int, column: int) -> str:
    # Translators: {place} names a sheet, as in: Sheet 'Orders', cell B5
    return tr("{place}, cell {cell}", place=sheet, cell=f"{letters(column)}{row_number}")


def ids_of(rows: list[Row]) -> Collection[str]:
    return dict.fromkeys(row.values["id"] for row in rows)
