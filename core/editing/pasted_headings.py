"""The columns that the first row of a pasted block names."""

from collections import defaultdict
from collections.abc import Sequence

from core.cells.column import Match, matched_headings
from core.cells.notation import Scale
from core.cells.values.dates import is_date
from core.cells.values.durations import is_duration
from core.cells.values.quoting import is_quoted
from core.cells.values.words import key_of
from core.editing.sheet import Sheet
from core.editing.sheet_column import SheetColumn
from core.language import ENGLISH, current_language, in_language
from core.model.time import SECONDS_PER

Targets = dict[int, Match[SheetColumn]]  # By position in the block.

_OF_ROUTINGS = {"step": "operation", "machine": "machine"}
_DATES = {"due": "due", "release": "release", "deadline": "deadline"}
# By table: the importer's meanings that need no question, with their columns.
_MEANINGS = {
    "jobs": {"order": "id", "product": "product", "quantity": "quantity", "family": "family", **_DATES},
    "products": {"product": "id", "family": "family"},
    "machines": {"machine": "id"},
    "routings": {"product": "owner", **_OF_ROUTINGS},
    "own_routings": {"order": "owner", **_OF_ROUTINGS},
}
_WEAKEST_RANK = 1  # Higher ranks are guesses, such as Material for the product.


def headed_columns(sheet: Sheet, headings: Sequence[str]) -> Targets:
    """Tries the window's headings, then a workbook's and their synonyms, and then the importer's words.

    A column in view wins over a hidden one of the same name, so the planner's own "Setup" stays theirs.
    """
    hidden = [column for key, column in sheet.every_column.items() if key not in sheet.column_by_key]
    in_view = [column for column in sheet.columns if not is_quoted(column.title)]
    found = _by_the_windows_headings([*in_view, *hidden], headings, sheet.context.scale)
    taken = {match.column.key for match in found.values()}
    free_columns = [column for column in (*hidden, *in_view) if column.key not in taken]
    other_headings = ["" if at in found else text for at, text in enumerate(headings)]
    found |= matched_headings(free_columns, other_headings, loosely=True)
    found |= {at: Match(new) for at, text in enumerate(headings) if (new := sheet.table.new_column(text))}
    if not any(is_duration(text) or is_date(text) for text in headings):
        found |= _by_the_importers_words(sheet, headings, found)
    return dict(sorted(found.items()))


def _by_the_windows_headings(columns: list[SheetColumn], headings: Sequence[str], scale: Scale) -> Targets:
    """In the planner's language, and then in English. Two columns with one name are taken in turn."""
    candidates: dict[str, list[Match[SheetColumn]]] = defaultdict(list)
    for language in dict.fromkeys((current_language(), ENGLISH)):
        with in_language(language):
            for column in columns:
                for heading, unit in _headings_of(column, scale).items():
                    candidates[key_of(heading)].append(Match(column, unit))
    found: Targets = {}
    for at, heading in enumerate(headings):
        taken = {match.column.key for match in found.values()}
        free = [match for match in candidates[key_of(heading)] if match.column.key not in taken]
        if free and key_of(heading) and not is_quoted(heading):
            found[at] = free[0]
    return found


def _headings_of(column: SheetColumn, scale: Scale) -> dict[str, str | None]:
    """Each heading that the column has in some project, with the time unit that the heading names."""
    by_unit = {column.heading(scale._replace(unit=unit, start=None)): unit for unit in SECONDS_PER}
    if len(by_unit) == 1:
        return dict.fromkeys([column.shown_name, *by_unit])
    return {column.shown_name: None, **by_unit}


def _by_the_importers_words(sheet: Sheet, headings: Sequence[str], found: Targets) -> Targets:
    from core.io.importing.tables.headers import read_header  # Its word files need not hold up the window.
    from core.io.importing.tables.vocabulary import WORK

    taken = {match.column.key for match in found.values()}
    left = (at for at, text in enumerate(headings) if at not in found and not any(map(str.isdigit, text)))
    read = {at: read_header(headings[at], WORK) for at in left if not is_quoted(headings[at])}
    more: Targets = {}
    for at, header in sorted(read.items(), key=lambda item: item[1].rank):
        key = _MEANINGS.get(sheet.table.key, {}).get(header.meaning or "")
        if key and key not in taken and header.rank <= _WEAKEST_RANK:
            more[at] = Match(sheet.every_column[key], header.unit)
            taken.add(key)
    return more
