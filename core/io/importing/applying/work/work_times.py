"""How long the work in each row of a routing takes: a fixed part, a part for each piece, and a set-up."""

import math
from collections.abc import Sequence

from core.cells.values.ids import is_nothing, text_of
from core.cells.values.words import words_of
from core.io.importing.applying.draft import Draft, Example, Record, Spot, Work
from core.io.importing.applying.rules import read_rule
from core.io.importing.applying.work.partly_done import ORDERED, quantities_left, seconds_left
from core.io.importing.applying.work.typed_times import read_typed_times
from core.io.importing.phrase import phrase
from core.io.importing.questions import Question
from core.io.importing.tables.columns import read_numbers
from core.io.importing.tables.header_words import LOT_WORDS
from core.io.importing.tables.rows import key_of_cell
from core.io.importing.tables.table import ROWS_SHOWN, Column, Table
from core.io.importing.tables.times import read_durations, read_rates
from core.io.importing.tables.vocabulary import TIME_MEANINGS
from core.language import format_number, marked, tr


def read_work(
    table: Table, draft: Draft, owners: Sequence[Record | None], by_product: bool, are_outside: Sequence[bool]
) -> list[Work | None]:
    """Each row's work, or None for a row whose fault has been reported. Work that takes no time is all 0."""
    columns = [column for meaning in TIME_MEANINGS if (column := table.column(meaning))]
    ordered = [owner.values.get("quantity") if owner else None for owner in owners]
    own = read_numbers(table, None if by_product else table.column("quantity"))
    at_first = [owner.values.get(ORDERED) if owner else None for owner in owners]
    quantities = [here or first or whole for here, first, whole in zip(own, at_first, ordered, strict=True)]
    pieces_left, time_left = quantities_left(table, quantities), seconds_left(table)
    setups = read_durations(table, table.column("setup"))
    readings = [read_column(table, column, by_product) for column in columns]
    if not columns:
        return read_typed_times(table, draft, setups, by_product, are_outside)
    for column in (*reversed(columns), table.column("setup")):
        if column is not None:
            draft.note_unit(column)
    is_changeover = _is_changeover(table, draft)
    draft.has_setups |= any(setups) and not is_changeover
    draft.has_times_for_lots |= any(map(_is_for_a_lot, columns))
    work: list[Work | None] = []
    blank = []
    for at, row in enumerate(table.rows):
        given = [
            (c, w) for c, reading in zip(columns, readings, strict=True) if (w := reading[at]) and any(w)
        ]
        if len(given) > 1:
            _check_agreement(table, row, given, quantities[at], setups[at] or 0)
        fixed, per_piece, _, per_cycle = given[-1][1] if given else Work()
        if (whole := ordered[at]) and (here := quantities[at]):
            share = (pieces_left[at] or (min(whole, here) if at_first[at] else here)) / here
            fixed, per_piece = fixed * share, per_piece * (share * here / whole)
            if given and _is_split(owners[at], given[-1][0]):
                fixed, per_piece = 0, per_piece + fixed / whole
        if (left := time_left[at]) and left < (total := fixed + per_piece * (whole or 1)):
            fixed, per_piece = fixed * left / total, per_piece * left / total
        if (pieces_left[at] or time_left[at]) and (owner := owners[at]):
            owner.is_partly_done = True
        setup = setups[at] or 0
        is_saved = is_changeover and bool(fixed or per_piece)
        is_faulty = any((row, column.index) in table.faulty for column in columns)
        fixed, saved = (fixed, setup) if is_saved else (fixed + setup, 0)
        work.append(None if is_faulty else Work(fixed, per_piece, saved, per_cycle))
        if given and at < ROWS_SHOWN and (owner := owners[at]) and (own_work := work[-1]):
            draft.examples.append(Example(Spot(table, row, given[-1][0]), owner, own_work))
        if not is_faulty and not setup and not are_outside[at] and all(own[at] is None for own in readings):
            blank.append(at)
    for at in _faults_among(table, blank, work, columns[0]):
        work[at] = None
    return work


def read_column(table: Table, column: Column, by_product: bool) -> list[Work | None]:
    """Divided by the crew and the efficiency, if columns give them."""
    times = read_rates(table, column) if column.meaning == "rate" else read_durations(table, column)
    for divisor in (own for own in table.columns if own.meaning in ("sharing", "efficiency")):
        times = [time and time / by for time, by in zip(times, _divisors(table, divisor, times), strict=True)]
    if not is_for_pieces(table, column):
        return [None if seconds is None else Work(seconds) for seconds in times]
    is_lot = by_product and column.meaning == "duration" and not table.has("cycle_size")
    base = table.column("base_quantity") or (table.column("quantity") if is_lot else None)
    lots = read_numbers(table, None if column.meaning == "rate" else base)
    each = [time and time / (lot or column.header.pieces or 1) for time, lot in zip(times, lots, strict=True)]
    return [
        None if seconds is None else Work(0, seconds / size, 0, seconds if size != 1 else 0)
        for seconds, size in zip(each, _divisors(table, table.column("cycle_size"), each), strict=True)
    ]


def _divisors(table: Table, column: Column | None, times: Sequence[float | None]) -> list[float]:
    if column is None:
        return [1] * len(times)
    numbers = read_rule(table, column) if column.meaning == "efficiency" else read_numbers(table, column)
    for row, seconds, number in zip(table.rows, times, numbers, strict=True):
        if seconds and number == 0:
            table.error(
                row,
                column,
                marked("'{value}' cannot be used to divide the time."),
                tr("Enter a number above 0, or empty the cell for 1."),
            )
    return [number or 1 for number in numbers]


def is_for_pieces(table: Table, column: Column) -> bool:
    """The planner may change a basis after the recipe has been confirmed, but not one that a header gives."""
    is_open = (
        column.meaning == "duration" and column.header.pieces is None and not table.has("per_piece", "rate")
    )
    if is_open and table.has("cycle_size"):
        return True
    said = table.findings.chosen("basis", table.sheet.name) if is_open and table.is_confirmed else None
    said = table.findings.chosen("basis", table.sheet.name, column.label) or said
    return (said or column.basis or ("order" if column.meaning == "duration" else "piece")) != "order"


def _is_split(owner: Record | None, column: Column) -> bool:
    """Each lot takes an operation's fixed time afresh, so a time for the whole order is shared out."""
    return owner is not None and "lot_size" in owner.values and not _is_for_a_lot(column)


def _is_for_a_lot(column: Column) -> bool:
    return not LOT_WORDS.isdisjoint(set(words_of(column.label)) - {"run"})


def _is_changeover(table: Table, draft: Draft) -> bool:
    """Setters are needed only for changeovers, so where machines name them, the question matters."""
    if (column := table.column("setup")) is None:
        return False
    findings, label = table.findings, column.label
    answers = {
        "changeover": tr("No: it is not needed after the same work"),
        "operation": tr("Yes: always add it"),
    }
    text = tr("Is '{column}' added to each operation's time, even after the same work?", column=label)
    if not any("setters" in machine.values for machine in draft.machines.values()):
        usual = findings.earlier("setup", table.sheet.name) or "operation"
        return findings.settle(table.question("setup", column, text, answers), usual) == "changeover"
    # Translators: Follows a question about a set-up time. A setter is a person who sets machines up.
    text = " ".join([text, tr("If so, it needs no setter.")])
    question = table.question("setup", column, text, answers, has_guess=True)
    note = tr("'{column}' needs no setter, as it is part of the operation.", column=label)
    note = findings.remedy(note, f"{note} See --setup changeover.")
    return findings.offer(question, "operation", note) == "changeover"


def _check_agreement(
    table: Table, row: int, given: list[tuple[Column, Work]], quantity: float | None, setup: float
) -> None:
    """A sheet often shows the time for a piece, and the total worked out from it."""
    totals = [work.fixed + work.per_piece * (quantity or 1) for _, work in given]
    if not any(math.isclose(totals[0], totals[-1] + more, rel_tol=0.02, abs_tol=60) for more in (0, setup)):
        first, last = given[0][0], given[-1][0]
        remedy = table.findings.remedy(
            tr(
                "In the list above the column '{column}', choose that it is not used or is the set-up time.",
                column=first.label,
            ),
            f'Drop one with --map "{first.label}=unused", or add them up with --map "{first.label}=setup".',
        )
        table.error(
            row,
            first,
            phrase(
                marked("'{value}' is not the time that '{column}' gives for the quantity."), column=last.label
            ),
            remedy,
        )


def _faults_among(table: Table, blank: list[int], work: list[Work | None], column: Column) -> list[int]:
    """An empty time is no fault at a place, such as a final check, that never has one, if it is not alone."""
    machines = [key_of_cell(table.cell(row, table.column("machine"))) for row in table.rows]
    timed = {machine for machine, own in zip(machines, work, strict=True) if own is None or any(own)}
    is_open = bool(timed) and table.has("step") and not column.is_borrowed
    are_usual = (
        sum(own == Work() and machine not in timed for machine, own in zip(machines, work, strict=True)) > 1
    )

    def is_meant(at: int) -> bool:
        is_dash = text_of(table.cell(table.rows[at], column)) in ("-", "–", "—")
        return is_open and machines[at] not in timed and (are_usual or is_dash)

    faults = [at for at in blank if not is_meant(at)]
    if faults and is_open:
        text = tr(
            "Rows in which '{column}' is empty: {number}.",
            column=column.label,
            number=format_number(len(faults)),
        )
        answers = {"leave-out": tr("Those operations take no time"), "refuse": tr("Those rows are faulty")}
        question = Question("no_time", table.sheet.place(table.rows[faults[0]], column.index), text, answers)
        said = table.findings.answer("no_time")
        if table.findings.settle(question, said or "refuse") == "leave-out":
            return []
    for at in faults:
        _report_no_time(table, table.rows[at], column, is_open)
    return faults


def _report_no_time(table: Table, row: int, column: Column, may_be_left_out: bool) -> None:
    origin = table.sheet.origin(row, column.index)
    remedy = tr("Enter how long the operation takes, or delete the row.")
    if may_be_left_out:
        remedy = " ".join([remedy, tr("If it takes no time, enter 0.")])
        remedy = table.findings.remedy(remedy, f"{remedy} A command also takes --no-time leave-out.")
    if column.is_borrowed and not is_nothing(origin.value):
        table.error(
            row,
            column,
            phrase(marked("'{value}' is not given for '{text}'."), text=text_of(origin.value)),
            tr("Add it on the sheet that gives the times."),
        )
    elif table.cell(row, column) == "":
        table.missing(row, column, remedy)
    else:
        table.error(row, column, marked("'{value}' gives the operation no time."), remedy)
