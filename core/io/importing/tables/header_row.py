"""Finding the row of a sheet that holds its headers."""

from core.cells.values.durations import is_duration
from core.io.importing.errors_and_notes import Findings
from core.io.importing.kept import kept
from core.io.importing.options import UNUSED
from core.io.importing.sources.sheet import Sheet
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.table import HEADER_ROWS_SEARCHED, Table, labels_of
from core.io.importing.tables.vocabulary import Vocabulary
from core.language import tr


def find_table(sheet: Sheet, findings: Findings, vocabulary: Vocabulary) -> Table:
    """The header is the row, or pair of rows, that says most. With none, it is the first full row."""
    said = frozenset(
        (c.column, c.value) for c in findings.choices if c.topic == "meaning" and c.value != UNUSED
    )
    return Table(
        sheet, findings, vocabulary, *_best(sheet, vocabulary, chosen_header_row(sheet, findings), said)
    )


@kept(32)
def _best(
    sheet: Sheet, vocabulary: Vocabulary, chosen: int | None, said: frozenset[tuple[str | None, str]]
) -> tuple[int, list[str]]:
    """`said` holds the headers that the planner has given a meaning, each with it."""

    def score(candidate: tuple[int, list[str]]) -> tuple[int, int, int]:
        row, labels = candidate
        headers = [read_header(label, vocabulary) for label in labels if label]
        meanings = {header.meaning for header in headers if header.meaning}
        meanings |= {meaning for label, meaning in said if label in labels}
        if len(meanings) > 1:
            units = sum(bool(header.unit and header.meaning) for header in headers)
            return len(meanings), units, _is_merged_down(sheet, row)
        if meanings and _is_under_a_full_row(sheet, row):
            meanings = set()  # One value that happens to be a known word, under headers that are not.
        has_corner = bool(meanings) and _has_empty_corner(sheet, row)
        return min(len(headers) + has_corner, 2) - 2, len(meanings), 0

    rows = range(min(len(sheet.rows), HEADER_ROWS_SEARCHED)) if chosen is None else [chosen]
    return max(((row, labels) for row in rows for labels in _readings(sheet, row, vocabulary)), key=score)


def chosen_header_row(sheet: Sheet, findings: Findings) -> int | None:
    chosen = findings.chosen("header_row", sheet.name)
    if chosen is None:
        return None
    if chosen.isdecimal() and len(chosen) < 9 and 1 <= int(chosen) <= len(sheet.rows):
        return int(chosen) - 1
    findings.error(
        sheet.place(),
        tr("It has no row '{row}'.", row=chosen),
        tr("Give a row from 1 to {last_row}.", last_row=len(sheet.rows)),
    )
    return None


def _is_under_a_full_row(sheet: Sheet, row: int) -> bool:
    """Whether it holds numbers, and an earlier row is full of text."""
    has_numbers = any(map(is_duration, sheet.rows[row]))
    return has_numbers and any(
        all(cell != "" and not is_duration(cell) for cell in above) for above in sheet.rows[: min(row, 5)]
    )


def _has_empty_corner(sheet: Sheet, row: int) -> bool:
    """Whether this is the first row of a list of two columns, of which only the second has a header."""
    return sheet.width == 2 and row == 0 and sheet.rows[0][0] == ""


def _is_merged_down(sheet: Sheet, row: int) -> bool:
    return any((row, column) in sheet.repeated for column in range(min(sheet.width, 50)))


@kept()
def _readings(sheet: Sheet, row: int, vocabulary: Vocabulary) -> list[list[str]]:
    """The row alone, then as the lower half of a header such as "Due" above "Date" and "Time"."""
    lower = labels_of(sheet.rows[row])
    is_text = all(isinstance(cell, str) and not any(map(str.isdigit, cell)) for cell in sheet.rows[row])
    if row == 0 or not is_text or not any(lower):
        return [lower]
    upper = labels_of(sheet.rows[row - 1])
    if sum(map(bool, upper)) < 2:
        return [lower]
    for index in range(1, sheet.width):
        if not upper[index] and lower[index] and lower[index - 1]:
            upper[index] = upper[index - 1]
    joined = [_joined(above, below, vocabulary) for above, below in zip(upper, lower, strict=True)]
    return [joined, lower] if _is_merged_down(sheet, row) else [lower, joined]


def _joined(above: str, below: str, vocabulary: Vocabulary) -> str:
    if above in ("", below) or not below:
        return below or above
    both = f"{above} {below}"
    return (
        below
        if read_header(below, vocabulary).meaning and not read_header(both, vocabulary).meaning
        else both
    )
