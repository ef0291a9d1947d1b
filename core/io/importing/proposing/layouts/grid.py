"""Finding a grid of times on a sheet, and which of its columns are machines."""

import re

from core.cells.values.cell import Cell
from core.cells.values.dates import is_date
from core.cells.values.durations import is_duration, needs_unit
from core.cells.values.ids import is_nothing, text_of
from core.cells.values.words import name_key, time_unit, word_key, words_of
from core.io.importing.evidence import because
from core.io.importing.proposing.building import extended, new_column
from core.io.importing.proposing.columns.values import OTHER_NUMBERS, OTHER_TEXTS, PROCESSES
from core.io.importing.proposing.columns.work_columns import LOOSEST_SETUP
from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps import Transpose
from core.io.importing.tables.body import is_total, mentions_total
from core.io.importing.tables.header_row import chosen_header_row
from core.io.importing.tables.header_words import LABELS, LINKS, PIECES
from core.io.importing.tables.headers import Header, read_header, unit_in_titles
from core.io.importing.tables.table import HEADER_ROWS_SEARCHED, Column, Table, labels_of
from core.io.importing.tables.times import size_of
from core.io.importing.tables.vocabulary import ORDER_MEANINGS, SHORTHAND, TIME_MEANINGS, WORK
from core.io.importing.words import phrase_keys, single_words

_ALSO_STAGES = phrase_keys("other columns", "stages")
_NO_MACHINES = (
    OTHER_NUMBERS | OTHER_TEXTS | {word for word in PIECES - PROCESSES if re.fullmatch(".*(?<!ing)s", word)}
)
_ENDINGS = tuple(single_words("other columns", "endings"))
# What a column of numbers beside a grid may be. Under any other header, such as "Die", it is a machine.
_BESIDE_A_GRID = (
    "order", "product", "family", "step", "machine", "setup", "wait", "unit", "after", "lot_size",
    "order_line", "status", "lead_time", *ORDER_MEANINGS, *TIME_MEANINGS,
)  # fmt: skip


def find_grid(work: Table) -> Table | None:
    """The sheet as a grid of times by machine, or None.

    They are durations unless the title says otherwise.
    """
    sheet, findings = work.sheet, work.findings
    chosen = work.header_row if work.is_fixed else chosen_header_row(sheet, findings)
    rows = range(min(len(sheet.rows) - 1, HEADER_ROWS_SEARCHED)) if chosen is None else [chosen]
    row = next((row for row in rows if chosen is not None or _is_header(sheet, row)), None)
    if row is None or work.steps:
        return None
    table = Table(sheet, findings, WORK, row, work.labels if work.is_fixed else labels_of(sheet.rows[row]))
    if work.is_fixed:
        table.as_written, table.frame, table.titles = work.as_written, work.frame, list(work.titles)
    if not table.columns or not table.rows:
        return None
    _name_columns(table)
    if work.is_fixed or not _lists_machines(table):
        return table
    corner = {table.columns[0].label: new_column(None)}
    sideways = extended(table, [Transpose()], because("likely", "machines_down_the_side"), corner)
    sideways.columns[0].has_header = False
    return _name_columns(sideways) if sideways.rows else None


def is_plainly_a_grid(table: Table, machines: set[str], has_a_time: bool) -> bool:
    """Whether something besides their numbers says that its columns are machines. `machines` holds keys."""
    columns = [column for column in table.columns if column.meaning in TIME_MEANINGS]
    like_machines = sum(looks_like_machine(table, c) or name_key(c.label) in machines for c in columns)
    if like_machines >= max(2, len(columns) / 2) or has_a_time:
        return like_machines >= max(2, len(columns) / 2) or any(is_stage(column) for column in columns)
    titles = [*table.titles, table.sheet.name]
    is_timed = any(read_header(title, WORK).meaning in TIME_MEANINGS for title in titles if len(title) > 2)
    are_all_timed = all(
        column.header.unit or not any(map(needs_unit, table.distinct(column))) for column in columns
    )
    return is_timed or are_all_timed or bool(unit_in_titles(titles))


def looks_like_machine(table: Table, column: Column) -> bool:
    is_process = not PROCESSES.isdisjoint(words_of(column.label)) and "_" not in column.label
    return is_process or _is_one_of_a_series(table, column)


def is_stage(column: Column) -> bool:
    return word_key(column.header.name) in _ALSO_STAGES


def _is_header(sheet: Sheet, row: int) -> bool:
    cells = sheet.rows[row]
    below = next((other for other in sheet.rows[row + 1 : row + 4] if sum(map(is_duration, other))), None)
    filled = [index for index, cell in enumerate(cells) if cell != ""]
    if below is None or len(filled) < 2 or sum(cell != "" for cell in below) < 2:
        return False
    has_corner = read_header(text_of(cells[filled[0]]), WORK).meaning in ("order", "product")
    timed = [index for index, cell in enumerate(below) if is_duration(cell)]
    names = [index for index in filled if not is_duration(cells[index]) and not is_nothing(cells[index])]
    following = sheet.rows[row + 1]
    if not any(map(is_duration, following)) and sum(map(_is_name, following)) >= len(filled):
        return False  # The machines are in the next row.
    covers = all(cells[index] != "" for index in timed if index > filled[0])
    return covers and (len(names) > 1 or has_corner or below[filled[0] - 1] != "" == cells[filled[0] - 1])


def _is_name(cell: Cell) -> bool:
    text = text_of(cell)
    return not is_nothing(cell) and ((text.isupper() and len(text) == 1) or not time_unit(text))


def _name_columns(table: Table) -> Table:
    _keep_letters_in_names(table)
    for column in (column for column in table.columns if not column.is_chosen):
        if column.meaning not in _BESIDE_A_GRID or (column.index and _may_be_a_stage(table, column)):
            column.meaning = None
    corner = _names_column(table)
    table.is_grid, table.titles = True, [*table.titles, corner.label]
    is_named = table.has("order") or (
        table.has("product") and not may_be_machine(corner) and corner.has_header
    )
    if not is_named and not corner.is_chosen and not _is_one_of_a_series(table, corner):
        first = read_header(re.split(r"[\\/]", corner.label)[0], WORK).meaning
        corner.meaning = "product" if first == "product" else "order"
    kind = _kind_of_times(table)
    timed = [column for column in table.columns if column.meaning in TIME_MEANINGS and not column.is_chosen]
    for column in table.columns:
        if column.is_chosen and column.meaning in (*TIME_MEANINGS, "machine"):
            column.meaning = kind.meaning if column.meaning == "machine" else column.meaning
        elif column.meaning is None and not column.is_chosen and _holds_times(table, column):
            column.meaning = kind.meaning
            column.header = column.header._replace(unit=column.header.unit or kind.unit, pieces=kind.pieces)
    for column in timed:
        is_machine = column.meaning == "duration" and is_stage(column)
        column.meaning = kind.meaning if is_machine and not _is_sum(table, column, timed) else None
    return table


def _may_be_a_stage(table: Table, column: Column) -> bool:
    """Numbers under a loose word, such as "Prep" or "Curing time", or under initials, such as "CT"."""
    key, rank = word_key(column.header.name), column.header.rank
    is_loose = (column.meaning == "setup" and rank == LOOSEST_SETUP) or (
        column.meaning == "wait" and rank > 0
    )
    are_initials = (
        len(key) < 4 and key in SHORTHAND.ranks and column.meaning not in ("order", "product", "setup")
    )
    return (is_loose or are_initials) and all(map(is_duration, table.distinct(column)))


def _names_column(table: Table) -> Column:
    """The first, unless that is plainly a machine and the last holds no times."""
    first, last = table.columns[0], table.columns[-1]
    is_last = _is_one_of_a_series(table, first) and not any(map(is_duration, table.distinct(last)))
    return last if is_last else first


def _is_one_of_a_series(table: Table, column: Column) -> bool:
    """Whether the header is one of a numbered series, as "Line 1" is beside "Line 2"."""
    stems = [other.label.rstrip("0123456789") for other in table.columns if other.label[-1:].isdigit()]
    return column.label[-1:].isdigit() and stems.count(column.label.rstrip("0123456789")) > 1


def _keep_letters_in_names(table: Table) -> None:
    """The D of "Line D" is no unit, unless it follows every machine."""
    lettered = [c for c in table.columns if re.fullmatch(r"(.*\s)?[A-Za-z]", c.label) and not c.is_chosen]
    if len(lettered) > 1 and len({column.label[-1] for column in lettered}) == 1:
        return
    for column in (column for column in lettered if column.meaning in (None, "duration", "machine")):
        column.header, column.meaning = Header(name=column.label), None


def _is_sum(table: Table, total: Column, others: list[Column]) -> bool:
    """Whether it is in step with the machines' sum, in whatever unit."""
    machines = [c for c in table.columns if c.meaning in TIME_MEANINGS and c not in others]
    sums = (
        (size_of(table.cell(row, total)), sum(size_of(table.cell(row, c)) for c in machines))
        for row in table.rows
    )
    ratios = [own / whole for own, whole in sums if own and whole]
    return not ratios or max(ratios) < 1.05 * min(ratios)


def _kind_of_times(table: Table) -> Header:
    headers = (read_header(title, WORK) for title in [*table.titles, table.sheet.name])
    return next((header for header in headers if header.meaning in ("rate", "per_piece")), Header("duration"))


def _holds_times(table: Table, column: Column) -> bool:
    cells = [cell for cell in table.cells(column)[:200] if not is_nothing(cell)]
    return may_be_machine(column) and 2 * sum(map(is_duration, cells)) >= len(cells)


def may_be_machine(column: Column) -> bool:
    words = words_of(column.label)
    if (len(column.label) > 1 and (LABELS | {"lfd"}).issuperset(words)) or column.label == "#":
        return False
    if is_date(column.label):
        return False
    if not column.has_header or mentions_total(column.label) or re.search("[€$£%]", column.label):
        return False
    if len(words) > 2 and words[0] in LABELS and words[1] in LINKS:  # As in "No. of sheets".
        return False
    if column.header.unit or (PROCESSES.intersection(words) and not _NO_MACHINES.intersection(words[-1:])):
        return True
    if words and words[-1].endswith(_ENDINGS):
        return False
    ends = (*words[:1], *words[-1:])
    return not any(word in _NO_MACHINES and (len(word) > 1 or column.header.remark) for word in ends)


def _lists_machines(table: Table) -> bool:
    """Whether machines run down the side, and orders along the top."""

    def kind(text: str) -> str | None:
        words = words_of(re.split(r"[\\/]", text)[0])
        return read_header(" ".join(word for word in words if not word.isdigit()), WORK).meaning

    corner, top = (
        table.columns[0],
        [column.label for column in table.columns[1:] if not is_total(column.label)],
    )
    if corner.is_chosen or kind(corner.label) in ("order", "product") or not top:
        return False
    if _is_one_of_a_series(table, corner):
        return False
    down = {kind(text_of(cell)) for cell in table.cells(corner)[:50] if not is_total(cell)}
    return (
        kind(corner.label) == "machine"
        or set(map(kind, top)) == {"order"}
        or (down == {"machine"} and "machine" not in map(kind, top))
    )
