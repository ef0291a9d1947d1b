"""Every issue of a project, with the cell that it is about."""

from collections.abc import Iterable
from typing import NamedTuple

from core.cells.notation import Notation
from core.cells.values.ids import Names
from core.editing.sheet import Sheet
from core.editing.sheet_column import SheetColumn
from core.editing.snapshot import Snapshot
from core.editing.tables import tables_of
from core.language import joined, tr
from core.model import Issue, Project
from core.model.issues import Path

UNREAD = "unread_cells"  # An unread cell's path is this, its table, its row and its column.
LONGEST_QUOTE = 60
_ADDED_BY_NAME = ("products", "machines", "calendars", "resources", "materials", "lines")


class Cell(NamedTuple):
    table: str
    row: int | None  # In the sheet. None is the table as a whole.
    column: str


def unread_issues(project: Project, notation: Notation) -> list[Issue]:
    """An issue for each typed text that could not be read.

    A project with such issues must not be planned, because its problem differs from what the planner sees.
    """
    keys = {cell.table for cell in project.unread_cells}
    tables = (table for key, table in tables_of(project.problem).items() if key in keys)
    return [issue for table in tables for issue in _unread_issues(Sheet(Snapshot(project), table, notation))]


class Locator:
    """Finds the cell that an issue is about, in the row whose path shares the most with the issue's."""

    def __init__(self, project: Project, notation: Notation) -> None:
        self._snapshot, self._notation = Snapshot(project), notation
        self._tables = tables_of(project.problem)
        self._spots: dict[Path, tuple[str, int | None]] = {}
        self._sheets: dict[str, tuple[Sheet, list[int]]] = {}

    def cell_of(self, issue: Issue) -> Cell | None:
        if issue.path[:1] == (UNREAD,):
            return Cell(str(issue.path[1]), int(issue.path[2]), str(issue.path[3]))
        if not self._spots:
            for key, table in self._tables.items():
                self._spots |= {
                    path: (key, row) for path, row in table.rows_by_path(self._snapshot.problem).items()
                }
        for length in range(len(issue.path), 0, -1):
            if issue.path[:length] in self._spots:
                key, row = self._spots[issue.path[:length]]
                return self._cell(key, row, issue.path, length)
        return None

    def _cell(self, key: str, row: int | None, path: Path, length: int) -> Cell:
        if key not in self._sheets:
            sheet = Sheet(self._snapshot, self._tables[key], self._notation)
            self._sheets[key] = sheet, [place for place, row in enumerate(sheet.rows) if row is not None]
        sheet, places = self._sheets[key]
        rest = path[length:]
        wanted = (
            () if row is None else (*map(sheet.table.column_at, (rest, rest[:1])), ":".join(map(str, path)))
        )
        column = next((name for name in wanted if name in sheet.column_by_key), sheet.columns[0].key)
        return Cell(key, None if row is None else places[row], column)


def missing_names(sheet: Sheet) -> dict[str, list[str]]:
    """The names that this sheet uses but no table lists, by the key of the table that should."""
    missing: dict[str, Names] = {}
    for column in sheet.columns:
        if column.names_from in _ADDED_BY_NAME:
            used = dict.fromkeys(
                name for row in range(len(sheet.rows)) for name in _names(sheet, row, column)
            )
            known = sheet.context.names(column.names_from)
            for name in (name for name in used if name and not known.find(name)):
                missing.setdefault(column.names_from, Names()).add(name)
    return {key: names.all() for key, names in missing.items()}


def _names(sheet: Sheet, row: int, column: SheetColumn) -> Iterable[str]:
    return sheet.value(row, column) or () if column.kind.shape == "list" else [sheet.text(row, column)]


def _unread_issues(sheet: Sheet) -> Iterable[Issue]:
    for row, faults in sorted(sheet.faults.items()):
        row_place = [sheet.table.shown_title]
        if not sheet.table.is_form:
            name = sheet.text(row, sheet.columns[0])
            row_place.append(f"'{_short(name)}'" if name else tr("row {number}", number=row + 1))
        for key, fault in faults.items():
            place = joined([*row_place, sheet.every_column[key].shown_name])
            message = fault.about(_short(sheet.unread[row][key]))
            yield Issue(place, message, fault.remedy, (UNREAD, sheet.table.key, row, key))


def _short(text: str) -> str:
    return text if len(text) <= LONGEST_QUOTE else f"{text[:LONGEST_QUOTE]}…"
