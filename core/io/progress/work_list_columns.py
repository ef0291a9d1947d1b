"""Recognising one of Linewright's own work lists, in any language, and what its columns mean."""

from collections.abc import Iterator, Sequence

from core.cells.values.ids import text_of
from core.cells.values.quoting import name_from
from core.io.export.list_titles import TITLES, key_cell
from core.io.importing.errors_and_notes import Findings
from core.io.importing.sources.sheet import Sheet
from core.io.importing.tables.header_row import chosen_header_row
from core.io.importing.tables.table import HEADER_ROWS_SEARCHED, Table, labels_of
from core.io.importing.tables.vocabulary import Vocabulary
from core.language import ENGLISH, Language, current_language, in_language, tr
from core.language.catalogues import language_codes

PLACE_IN_QUEUE = "place_in_queue"  # The meaning that only a work list's column has.

# By the key of a column that Linewright writes.
_MEANINGS = {
    "number": PLACE_IN_QUEUE, "order": "order", "operation": "step", "lot": "lot", "part": "part",
    "machine": "machine", "done": "done", "remaining": "remaining", "scrap": "scrapped",
}  # fmt: skip
_ON_EVERY_LIST = frozenset((PLACE_IN_QUEUE, "order", "step", "done"))
# The columns that the floor may add. Without the row of keys, only these titles tell them from a planner's.
_ADDED_TITLES = {"Qty done": "made", "Rework": "rework", "Actual start": "start", "Actual end": "end"}
_MAY_BE_ADDED = (*_ADDED_TITLES.values(), "remaining", "scrapped", "machine", "lot")
_BY_KEY_CELL = {key_cell(key): meaning for key, meaning in _MEANINGS.items()}


def work_list_tables(sheets: Sequence[Sheet], findings: Findings, vocabulary: Vocabulary) -> list[Table]:
    """The sheets that are work lists. Reading a catalogue is slow, so other languages are tried last."""
    for titles, candidates in _titles_to_try(sheets):
        if tables := [t for sheet in candidates if (t := _work_list(sheet, titles, findings, vocabulary))]:
            return tables
    return []


def is_work_list(table: Table) -> bool:
    return table.has(PLACE_IN_QUEUE)


def heading_of(table: Table) -> str | None:
    """The name of the machine or person, above the titles. Rows may have been put in above it."""
    above = (text_of(row[0]) for row in reversed(table.sheet.rows[: table.header_row]))
    names = (name_from(text) for text in above if text and text not in map(key_cell, TITLES))
    return next(names, None)


def has_work_list_titles(cells: Sequence[str]) -> bool:
    """Whether this row is a list's keys, or its titles in English or in the current language."""
    meanings = _BY_KEY_CELL | _meanings_by_title(current_language().code)
    return _ON_EVERY_LIST.issubset(map(meanings.get, cells))


def _titles_to_try(sheets: Sequence[Sheet]) -> Iterator[tuple[dict[str, str], Sequence[Sheet]]]:
    current = current_language().code
    yield _meanings_by_title(current), sheets
    if alike := [sheet for sheet in sheets if _looks_like_a_work_list(sheet)]:
        for code in language_codes():
            if code not in (ENGLISH.code, current):
                yield _meanings_by_title(code), alike


def _meanings_by_title(code: str) -> dict[str, str]:
    """The English titles, and those of that language."""
    english = {str(TITLES[key]): meaning for key, meaning in _MEANINGS.items()}
    with in_language(Language(code)):
        translated = {tr(TITLES[key]): meaning for key, meaning in _MEANINGS.items()}
    return translated | english | _ADDED_TITLES


def _looks_like_a_work_list(sheet: Sheet) -> bool:
    """A heading, perhaps with a remark, over a full row of titles."""
    rows = [[cell for cell in sheet.rows[row] if cell != ""] for row in sheet.filled_rows()[:2]]
    if len(rows) < 2 or len(rows[0]) > 2:
        return False
    return len(rows[1]) >= len(_ON_EVERY_LIST) and all(isinstance(cell, str) for cell in rows[1])


def _work_list(
    sheet: Sheet, titles: dict[str, str], findings: Findings, vocabulary: Vocabulary
) -> Table | None:
    chosen = chosen_header_row(sheet, findings)
    for row in range(min(len(sheet.rows), HEADER_ROWS_SEARCHED)) if chosen is None else [chosen]:
        labels = labels_of(sheet.rows[row])
        keys = labels_of(sheet.rows[row - 1]) if row and key_cell("number") in sheet.rows[row - 1] else []
        meanings = [*map(_BY_KEY_CELL.get, keys)] if keys else [*map(titles.get, labels)]
        if not _ON_EVERY_LIST.issubset(meanings):
            continue
        table = Table(sheet, findings, vocabulary, row, labels)
        for column in (column for column in table.columns if not column.is_chosen):
            was_added = bool(keys) and not keys[column.index]
            if not was_added:
                column.meaning = meanings[column.index]
            elif column.meaning not in _MAY_BE_ADDED:
                column.meaning = None
        return table
    return None
