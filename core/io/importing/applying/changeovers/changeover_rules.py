"""Changeover rules from a square grid, a from/to list, or times within and between families."""

import re
from collections.abc import Callable
from dataclasses import replace

from core.cells.time_kinds import NEVER
from core.cells.values.ids import is_nothing, text_of
from core.cells.values.words import name_key, time_unit, word_key
from core.io.importing.applying.changeovers.attributes import read_attribute_rules
from core.io.importing.applying.changeovers.square import Square, find_squares, rows_are, titles_of
from core.io.importing.applying.changeovers.times import read_changeover_times
from core.io.importing.applying.draft import ANY, INITIAL, SAME, ChangeoverRule, Draft, Spot
from core.io.importing.applying.machines import applying_to, machines_in
from core.io.importing.applying.records import filled_down
from core.io.importing.applying.work.operation_rules import references
from core.io.importing.errors_and_notes import Findings
from core.io.importing.questions import Question, translated
from core.io.importing.sources.sheet import Sheet
from core.io.importing.tables.body import is_total, keep_data_rows
from core.io.importing.tables.columns import read_ids
from core.io.importing.tables.headers import Header, read_header, unit_in_titles
from core.io.importing.tables.table import HEADER_ROWS_SEARCHED, Column, Table, labels_of
from core.io.importing.tables.times import read_durations
from core.io.importing.tables.vocabulary import CHANGEOVERS
from core.io.importing.words import phrase_keys
from core.language import marked, tr
from core.model.issues import suggest

_ANY_WORDS = phrase_keys("values", "any_family")
_INITIAL_WORDS = phrase_keys("values", "initial")
_DIRECTIONS = {
    "from": marked("From the row's name to the column's name"),
    "to": marked("From the column's name to the row's name"),
}


def read_changeovers(table: Table, layout: str, draft: Draft) -> list[Table]:
    """The tables that were read. Square grids and labelled rows are found on the sheet by their shape."""
    sheet, tables = table.sheet, [table]
    if layout == "attributes":
        read_attribute_rules(table, draft)
    elif layout == "list":
        _read_list(table, draft)
    elif layout == "flat":
        _read_flat_times(table, draft)
    elif layout == "squares":
        squares = find_squares(sheet, HEADER_ROWS_SEARCHED, known_names(draft))
        tables = [_read_square(sheet, square, squares, draft) for square in squares]
    else:
        tables = _read_labelled(sheet, draft)
    if not tables:
        remedy = draft.findings.remedy(
            tr("Lay it out as a square grid, or as columns From, To and Minutes. Or do not use this sheet."),
            "Lay it out as a square grid, or columns From, To and Minutes, "
            f'or leave it out with --sheet "{sheet.name}=unused".',
        )
        draft.findings.error(sheet.place(), tr("No changeovers table was found on it."), remedy)
    return tables


def _read_flat_times(table: Table, draft: Draft) -> None:
    """Columns for within and between families, or just one time. A family named is the one changed to."""
    keep_data_rows(table, [column for column in table.columns if column.meaning in ("machine", "family")])
    machines = _machines(table, draft)
    families = read_ids(table, table.column("family"))
    between = table.column("between") or table.column("duration")
    for before, column in ((SAME, table.column("within")), (ANY, between)):
        for row, on, family, seconds in zip(
            table.rows, machines, families, read_durations(table, column), strict=True
        ):
            if column and seconds is not None:
                _add(draft, on, before, _family(family or ANY, draft), seconds, Spot(table, row, column))


def known_names(draft: Draft) -> Callable[[str], bool]:
    names = (draft.family_names, draft.product_names, draft.order_names)
    return lambda key: any(key in own for own in draft.own_values) or any(own.find(key) for own in names)


def _machines(table: Table, draft: Draft) -> list[tuple[str | None, ...]]:
    if table.has("machine"):
        return applying_to(table, table.column("machine"), draft)
    named = machines_in(table.titles, draft) or machines_in([table.sheet.name], draft)
    if said := table.findings.chosen("machines", table.sheet.name):
        names = [said] if draft.machines_called(said) else references(said)
        named = [machine for name in names for machine in draft.machines_called(name)]
        for name in (name for name in names if not draft.machines_called(name) and name != "*"):
            remedy = suggest(name, draft.machine_names.all(), tr("Name machines of the routings."))
            table.findings.error(
                table.sheet.place(), tr("'{name}' is not a known machine.", name=name), remedy
            )
    return [tuple(named) or (None,)] * len(table.rows)


def ask_whose_changeovers(draft: Draft) -> None:
    """About sheets that name no machine. A command takes them for all, unless their times disagree."""
    findings, machines = draft.findings, draft.machine_names.all()
    firsts: dict[tuple[str, str], ChangeoverRule] = {}
    disagree: dict[Sheet, bool] = {}
    for rule in (rule for rule in draft.changeovers if rule.machine is None):
        first = firsts.setdefault((name_key(rule.before), name_key(rule.after)), rule)
        sheets = (first.spot.table.sheet, rule.spot.table.sheet)
        disagree.setdefault(sheets[1], False)
        if first.seconds != rule.seconds and sheets[0] is not sheets[1]:
            disagree |= dict.fromkeys(sheets, True)
    answers = {"*": tr("All machines that have no table of their own")} | {name: name for name in machines}
    for sheet in (sheet for sheet in disagree if not findings.chosen("machines", sheet.name)):
        text, example = tr("Which machines are its changeover times for?"), ", ".join(machines[:2])
        question = Question("machines", sheet.place(), text, answers, sheet.name, typed=example)
        if disagree[sheet]:
            findings.ask(replace(question, cause="Its times differ from another sheet's."))
            draft.changeovers = [rule for rule in draft.changeovers if rule.spot.table.sheet is not sheet]
        elif len(machines) > 1:
            findings.offer(replace(question, has_guess=len(disagree) == 1), "*")


def _family(name: str, draft: Draft) -> str:
    if draft.family_names.find(name) or draft.product_names.find(name) or draft.order_names.find(name):
        return name
    return ANY if word_key(name) in _ANY_WORDS else INITIAL if word_key(name) in _INITIAL_WORDS else name


def _is_same(name: str, draft: Draft) -> bool:
    """Whether a "To" cell reads "same" or "same family", and is not the name of anything in the shop."""
    return read_header(name, CHANGEOVERS).meaning == "within" and not known_names(draft)(name_key(name))


def _add(
    draft: Draft, machines: tuple[str | None, ...], before: str, after: str, seconds: float, spot: Spot
) -> None:
    if before == INITIAL and seconds == NEVER:
        spot.error(
            marked("'{value}' cannot forbid a machine's first operation."),
            tr("After the import, give the machine an initial family."),
        )
        return
    draft.changeovers += [ChangeoverRule(machine, before, after, seconds, spot) for machine in machines]


def _read_list(table: Table, draft: Draft) -> None:
    first, second, times = table.column("from"), table.column("to"), table.column("duration")
    if not table.require("duration") or not (first and second and times):
        return
    keep_data_rows(table, [first, second])
    befores, afters = filled_down(table, first, read_ids(table, first)), read_ids(table, second)
    same = {row for row, before, after in zip(table.rows, befores, afters, strict=True) if before == after}
    lengths = read_changeover_times(table, times, same)
    rows = zip(table.rows, _machines(table, draft), befores, afters, lengths, strict=True)
    for row, machines, before, after, seconds in rows:
        if after is None:
            table.missing(row, second, tr("Enter what comes after the changeover, or * for anything."))
        elif before is not None:
            pair = (SAME, before) if _is_same(after, draft) else (_family(before, draft), after)
            _add(draft, machines, pair[0], _family(pair[1], draft), seconds or 0, Spot(table, row, times))


def _read_square(sheet: Sheet, square: Square, squares: list[Square], draft: Draft) -> Table:
    labels = labels_of(sheet.rows[square.header_row])
    table = Table(sheet, draft.findings, CHANGEOVERS, square.header_row, labels)
    table.is_grid, table.titles = True, titles_of(sheet, square, squares)
    if not unit_in_titles(table.titles) and (unit := unit_in_titles(titles_of(sheet, squares[0], squares))):
        table.titles.append(f"({unit})")  # Said once, above the first.
    table.rows = [row for row in square.rows if not is_total(sheet.rows[row][square.side])]
    table.columns = [c for c in table.columns if square.side - 2 <= c.index < square.columns.stop]
    side = next(column for column in table.columns if column.index == square.side)
    direction = _direction(sheet, square, draft.findings)
    for column in table.columns:
        is_time = column.index in square.columns and not is_total(column.label)
        is_machine = column.index < square.side and (
            column.meaning == "machine" or names_machines(table, column, draft)
        )
        column.meaning = "duration" if is_time else "machine" if is_machine else None
        column.header = column.header._replace(unit=None, remark="") if is_time else column.header
    side.meaning = direction
    machines, sides = _machines(table, draft), read_ids(table, side)
    for column in (column for column in table.columns if column.meaning == "duration"):
        draft.monitor(0)
        top = _family(labels[column.index], draft)
        same = [
            row for row, name in zip(table.rows, sides, strict=True) if name_key(name or "") == name_key(top)
        ]
        times = read_changeover_times(table, column, same)
        for row, on, written, seconds in zip(table.rows, machines, sides, times, strict=True):
            if row in same and seconds is None and not is_nothing(table.cell(row, column)):
                continue
            name = _family(written or "", draft)
            before, after = (name, top) if direction == "from" else (top, name)
            _add(draft, on, before, after, seconds or 0, Spot(table, row, column))
    return table


def names_machines(table: Table, column: Column, draft: Draft) -> bool:
    cells = table.distinct(column)
    return bool(cells) and all(draft.machines_called(text_of(cell)) for cell in cells)


def _direction(sheet: Sheet, square: Square, findings: Findings) -> str:
    place = sheet.place(square.header_row, square.side)
    question = Question(
        "matrix_rows",
        place,
        tr("Which way does the changeover grid run?"),
        translated(_DIRECTIONS),
        sheet.name,
    )
    return findings.settle(question, rows_are(sheet, square))


def labelled_rows(sheet: Sheet) -> list[tuple[int, int, Header]]:
    """Rows such as "Within a family | 10 min", under a header or none."""
    return [
        (row, index, header)
        for row, cells in enumerate(sheet.rows[:HEADER_ROWS_SEARCHED])
        for index, cell in enumerate(cells[:-1])
        if isinstance(cell, str)
        and (header := read_header(cell, CHANGEOVERS)).meaning in ("within", "between")
        and re.search("[0-9]", text_of(cells[index + 1]))
    ]


def _read_labelled(sheet: Sheet, draft: Draft) -> list[Table]:
    found = labelled_rows(sheet)
    tables = []
    for row, index, header in found:
        top = found[0][0] - 1
        labels = labels_of(sheet.rows[top]) if top >= 0 else [""] * sheet.width
        table = Table(sheet, draft.findings, CHANGEOVERS, top, labels)
        table.rows, table.is_grid, table.titles = [row], True, [*table.titles, *labels]
        table.columns = [c for c in table.columns if c.index in (index, index + 1) or c.meaning == "machine"]
        column = next(column for column in table.columns if column.index == index + 1)
        after = next((time_unit(text_of(cell)) for cell in sheet.rows[row][index + 2 : index + 3]), None)
        column.meaning = "duration"
        column.header = column.header._replace(unit=after or header.unit or column.header.unit)
        before = SAME if header.meaning == "within" else ANY
        seconds = read_durations(table, column)[0] or 0
        _add(draft, _machines(table, draft)[0], before, ANY, seconds, Spot(table, row, column))
        tables.append(table)
    return tables
