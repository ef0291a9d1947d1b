"""Whether a time is for a whole order or for one piece, and what a total beside it says about that."""

import math
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from core.cells.values.durations import exact_duration_text, is_duration, needs_unit, read_duration
from core.io.importing.proposing.columns.guessing import likely_columns
from core.io.importing.questions import Question
from core.io.importing.steps import LookUp, Step
from core.io.importing.tables.columns import plain_number, read_numbers
from core.io.importing.tables.header_words import WEAKER
from core.io.importing.tables.headers import unit_in_titles
from core.io.importing.tables.rows import key_of_cell
from core.io.importing.tables.table import Column, Table, filled_keys
from core.io.importing.tables.times import read_durations, size_of
from core.io.importing.words import single_words, words_of
from core.language import format_number, marked, tr
from core.model.time import DAY, SECONDS_PER

Numbers = Sequence[float | None]

_ACTUAL = single_words("other columns", "actual")
_SAMPLE = 300
_LONG_SECONDS = 7 * DAY
_SHORT_SECONDS, _MANY_PIECES = 300, 10


class _Figures(NamedTuple):
    """A column of times, with the numbers that go with each of its rows."""

    table: Table
    column: Column
    times: Numbers
    quantities: Numbers
    setups: Numbers


def propose_basis(table: Table, orders: list[Table], by_product: bool, steps: Sequence[Step]) -> None:
    """Propose what each column of times is for: a piece or an order. `orders` may give the quantities."""
    columns = [c for c in table.columns if c.meaning in ("duration", "per_piece") and c.basis is None]
    if not columns:
        return
    listed: dict[str, float | None] = {}
    for other in orders:
        if other.owner is not None:
            listed |= zip(
                filled_keys(other, other.owner), read_numbers(other, other.column("quantity")), strict=True
            )
    own = read_numbers(table, None if by_product else table.column("quantity"))
    keys = filled_keys(table, table.owner) if table.owner and not by_product else [""] * len(own)
    listed |= {key: quantity for key, quantity in zip(keys, own, strict=True) if key and quantity}
    quantities = [quantity or listed.get(key) for key, quantity in zip(keys, own, strict=True)]
    quantities = [None] * len(own) if table.is_grid else quantities
    setups = read_durations(table, table.column("setup"))
    has_quantities = any(quantity not in (None, 1) for quantity in listed.values())
    lists = [other for other in (table, *orders) if not other.is_grid]
    has_counts = any(own.are_whole for other in lists for own in likely_columns(other, "quantity"))
    for column in columns:
        figures = _Figures(table, column, read_durations(table, column), quantities, setups)
        is_a_product_s = by_product or _is_looked_up_by_product(table, column, steps)
        said = table.findings.chosen("basis", table.sheet.name, column.label)
        if said is None or (table.findings.has_planner and column.label not in table.calculated):
            sizes_differ = is_a_product_s and has_quantities
            column.basis = _basis(figures, by_product, sizes_differ, has_quantities or has_counts)
        column.basis = said or column.basis
    for column in (column for column in columns if column.basis == "rate"):
        column.meaning, column.basis = "rate", "piece"


def _is_looked_up_by_product(table: Table, column: Column, steps: Sequence[Step]) -> bool:
    source = table.sheet.origin(table.header_row, column.index).sheet.name
    keys = {
        key for step in steps if isinstance(step, LookUp) and step.table == source for key, _ in step.keys
    }
    meanings = {own.meaning for own in table.columns if own.label in keys}
    return bool(keys) and table.has("order") and "order" not in meanings and meanings != {None}


def _basis(figures: _Figures, by_product: bool, is_for_many_sizes: bool, may_have_quantities: bool) -> str:
    """A command takes an order's own time for all of it, unless the file raises doubt. The window asks.

    `is_for_many_sizes` says that one time serves all orders of a product, whatever their quantities.
    """
    table, column = figures.table, figures.column
    findings, sheet = table.findings, table.sheet
    is_per_piece, is_calculated = column.meaning == "per_piece", column.label in table.calculated
    written = "piece" if is_per_piece else "order" if column.header.pieces == 0 else None
    if not is_per_piece and table.has("per_piece", "rate") and not table.is_grid:
        return "order"
    if table.has("cycle_size") and not written:
        return "piece"
    shown, total = _shown_by_a_total(figures)
    lot = table.column("base_quantity") or (table.column("quantity") if by_product else None)
    answers = {
        "order": tr("For a whole order"),
        "piece": tr("For the '{column}' beside it", column=lot.label) if lot else tr("For one piece"),
    }
    is_vague = not column.header.meaning or column.header.rank >= 2 * WEAKER
    is_unnamed = findings.has_planner and is_vague and not is_calculated
    answers |= {"rate": tr("Neither: it is a speed, such as pieces per hour")} if is_unnamed else {}

    # In the window the answer is for this column only, since the planner may yet pick another.
    is_own = findings.has_planner and not table.is_grid and not findings.chosen("basis", sheet.name)

    def question(text: str, guess: str | None = None, is_strong: bool = False) -> Question:
        ordered = dict(sorted(answers.items(), key=lambda pair: pair[0] != guess))
        place = sheet.place(table.header_row, column.index)
        return Question(
            "basis", place, text, ordered, sheet.name, column.label if is_own else None, is_strong
        )

    if shown and total and shown != (written or shown):
        text = _disagreement(column, total, shown, lot)
        return findings.settle(question(text, shown, is_strong=True))
    if written:
        return written
    if shown == "piece" and total:
        text = tr("'{total}' adds up if '{column}' is for one piece.", total=total.label, column=column.label)
        return findings.settle(question(text), shown)
    text = _either_basis(table, column, lot)
    if table.has("base_quantity") and not is_calculated:
        if not by_product and (sign := _sign_of_a_total(figures)):
            return findings.settle(question(f"{text} {sign}", "order", is_strong=True))
        return findings.offer(question(text, "piece", is_strong=by_product), "piece")
    if is_for_many_sizes and (by_product or not is_calculated):
        return findings.settle(question(text))
    is_unit_known = not findings.is_open("unit", "role")
    if not by_product and not shown and is_unit_known and (doubt := _doubt(figures)):
        return findings.settle(question(f"{text} {doubt}", "piece"))
    has_unit = column.header.unit or unit_in_titles(table.titles)
    if (
        (may_have_quantities or (is_unnamed and not (table.is_grid and has_unit)))
        and not shown
        and not is_calculated
    ):
        is_long = is_unit_known and _usual_total(figures, None) > _LONG_SECONDS
        return findings.offer(question(text, is_strong=is_long and not is_unnamed), "order")
    return "piece" if findings.decided("basis", sheet.name) == "piece" else "order"


def _disagreement(column: Column, total: Column, shown: str, lot: Column | None) -> str:
    if shown == "order":
        sentence = marked(
            "'{column}' does not agree with the total: '{total}' adds up only if it is for a whole order."
        )
    elif lot:
        sentence = marked(
            "'{column}' does not agree with the total: '{total}' adds up only if it is for "
            "the '{quantity}' beside it."
        )
    else:
        sentence = marked(
            "'{column}' does not agree with the total: '{total}' adds up only if it is for one piece."
        )
    return tr(sentence, column=column.label, total=total.label, quantity=lot and lot.label)


def _either_basis(table: Table, column: Column, lot: Column | None) -> str:
    if table.is_grid and lot:
        return tr(
            "The times could be for a whole order, or for the '{column}' beside them.", column=lot.label
        )
    if table.is_grid:
        return tr("The times could be for a whole order, or for one piece.")
    if lot:
        return tr(
            "'{column}' could be for a whole order, or for the '{other_column}' beside it.",
            column=column.label,
            other_column=lot.label,
        )
    return tr("'{column}' could be for a whole order, or for one piece.", column=column.label)


def _usual_total(figures: _Figures, base: Column | None) -> float:
    """The median time of an operation, if its time is multiplied by the quantity."""
    table = figures.table
    rows = zip(table.rows[:_SAMPLE], figures.times, figures.quantities, strict=False)
    totals = [
        time * count / (size_of(table.cell(row, base)) or 1) for row, time, count in rows if time and count
    ]
    return median(totals or [0])


def _sign_of_a_total(figures: _Figures) -> str:
    """Beside a base quantity, a time may still have the order's quantity in it."""
    table, column, times, quantities, _ = figures
    rows = range(
        table.header_row + 1, min(len(table.sheet.rows), _SAMPLE)
    )  # Finished ones have actual times.
    quantity, base = table.column("quantity"), table.column("base_quantity")
    large = [row for row in rows if size_of(table.cell(row, quantity)) > 3 * size_of(table.cell(row, base))]
    for other in (c for c in table.columns if c.meaning is None and c.header.unit == column.header.unit):
        pairs = [(size_of(table.cell(row, column)), size_of(table.cell(row, other))) for row in large]
        ratios = [actual / planned for planned, actual in pairs if planned and actual]
        is_actual = not _ACTUAL.isdisjoint(words_of(other.label))
        if is_actual and len(ratios) > 1 and 0.5 < median(ratios) < 2:
            return tr("The times under '{column}' are about as long as it is.", column=other.label)
    groups = _same_work(table, times, quantities)
    if groups and all(len({round(time / pieces, 1) for time, pieces in group}) == 1 for group in groups):
        return tr("It grows with the quantity.")
    if (seconds := _usual_total(figures, base)) > _LONG_SECONDS:
        hours = seconds / SECONDS_PER["h"]
        return tr(
            "Multiplied by the quantity, an operation would take {hours} hours.",
            hours=format_number(hours, ",.0f"),
        )
    return ""


def _same_work(table: Table, times: Numbers, quantities: Numbers) -> list[list[tuple[float, float]]]:
    """The times and quantities of each operation of a product that is ordered in several quantities."""
    keys = [table.column(meaning) for meaning in ("product", "step", "machine")]
    groups: dict[tuple[str, ...], list[tuple[float, float]]] = {}
    if keys[0]:
        for row, time, quantity in zip(table.rows, times, quantities, strict=True):
            if time and quantity:
                groups.setdefault(tuple(key_of_cell(table.cell(row, key)) for key in keys), []).append(
                    (time, quantity)
                )
    return [group for group in groups.values() if len({quantity for _, quantity in group}) > 1]


def _shown_by_a_total(figures: _Figures) -> tuple[str | None, Column | None]:
    """The basis by which another column is the total, in any unit, with or without the set-up."""
    table, column, times, quantities, setups = figures
    rows = [
        (row, time / (column.header.pieces or 1), quantity, setup or 0)
        for row, time, quantity, setup in zip(table.rows[:_SAMPLE], times, quantities, setups, strict=False)
        if time and quantity and quantity != 1
    ]
    for total in (other for other in table.columns if other.meaning is None and len(rows) > 1):
        cells = [table.cell(row, total) for row, *_ in rows]
        if 2 * sum(map(is_duration, cells)) < len(cells):
            continue
        units = [total.header.unit] if total.header.unit in SECONDS_PER else SECONDS_PER
        for unit, mark in ((unit, mark) for unit in units for mark in ("point", "comma")):
            totals = [read_duration(cell, "s", mark) if is_duration(cell) else 0 for cell in cells]
            scaled = [
                size * (SECONDS_PER[unit] if needs_unit(cell) else 1)
                for size, cell in zip(totals, cells, strict=True)
            ]
            sums = {
                "piece": [
                    [time * quantity + share * setup for _, time, quantity, setup in rows] for share in (0, 1)
                ],
                "order": [[time + setup for _, time, _, setup in rows]]
                if any(row[3] for row in rows) or total.header.meaning
                else [],
            }
            for basis, ways in sums.items():
                if any(_agree(scaled, way, SECONDS_PER[unit]) for way in ways):
                    return basis, total
    return None, None


def _agree(written: list[float], worked_out: list[float], unit: float) -> bool:
    """Whether most written times match those worked out, allowing for rounding to a tenth of the unit."""
    pairs = list(zip(written, worked_out, strict=True))
    near = sum(math.isclose(a, b, rel_tol=0.02, abs_tol=min(unit / 20, b / 10)) for a, b in pairs)
    return near >= 0.85 * len(pairs)


def _doubt(figures: _Figures) -> str:
    table, _, times, quantities, setups = figures
    rows = [
        (row, t, q, s) for row, t, q, s in zip(table.rows, times, quantities, setups, strict=True) if t and q
    ]
    if len(rows) < 2 or median(quantity for _, _, quantity, _ in rows) < _MANY_PIECES:
        return ""
    _, time, quantity, _ = sorted(rows, key=lambda row: row[1])[len(rows) // 2]
    setup = median(setup or 0 for *_, setup in rows)
    if time < _SHORT_SECONDS or setup > 8 * time:
        return tr(
            "As it stands, {number} pieces would take {duration}.",
            number=plain_number(quantity),
            duration=exact_duration_text(time),
        )
    varied = _same_work(table, times, quantities)
    is_constant = len(varied) > 3 and all(len({time for time, _ in group}) == 1 for group in varied)
    return tr("It is the same for a product whatever the quantity.") if is_constant else ""
