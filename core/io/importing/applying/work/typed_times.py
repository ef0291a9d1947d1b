"""Times that the planner types, for files that give none."""

from collections.abc import Sequence

from core.cells.values.durations import needs_unit, read_duration
from core.cells.values.ids import text_of
from core.cells.values.numbers import decimal_marks, read_number
from core.cells.values.words import BadValue, time_unit
from core.io.importing.applying.draft import Draft, Work
from core.io.importing.questions import Question
from core.io.importing.tables.columns import without_pieces
from core.io.importing.tables.table import Table
from core.io.importing.tables.times import without_per_piece
from core.language import joined, tr
from core.model.time import SECONDS_PER

EVERY_NAME = "*"


def read_typed_times(
    table: Table, draft: Draft, setups: Sequence[float | None], by_product: bool, are_outside: Sequence[bool]
) -> list[Work | None]:
    """Each row's work in a file with no times, from the rate typed for its product or machine."""
    by = table.findings.decided("times_by", table.sheet.name) or "all"
    columns = [table.column(meaning) for meaning in by.split("+")]
    has_quantity = by_product or table.has("quantity") or "quantity" in draft.order_fields
    known: dict[str, Work | None] = {}
    work: list[Work | None] = []
    last = [""] * len(columns)
    for row, setup, is_outside in zip(table.rows, setups, are_outside, strict=True):
        last = [
            text_of(table.cell(row, column)) or above for column, above in zip(columns, last, strict=True)
        ]
        name = " on ".join(filter(None, last)) or EVERY_NAME
        if name not in known and not is_outside:
            known[name] = _typed_work(table, name, _in_words(last), has_quantity)
        own = Work() if is_outside else known[name]
        work.append(own and own._replace(fixed=own.fixed + (setup or 0)))
    return work


def _in_words(names: list[str]) -> str:
    if len(names) == 2 and all(names):
        return tr("{product} on {machine}", product=names[0], machine=names[1])
    return joined(filter(None, names))


def _typed_work(table: Table, key: str, name: str, has_quantity: bool) -> Work | None:
    """Ask for a rate such as 120/h, or a time such as 45 s. With no quantities, a time is for an order."""
    findings, sheet = table.findings, table.sheet
    if key == EVERY_NAME:
        text = tr("How fast is the work?")
    elif has_quantity:
        # Translators: {name} is a product, a machine or an order.
        text = tr("How fast is '{name}'?", name=name)
    else:
        text = tr("How long does '{name}' take?", name=name)
    example = "120/h" if has_quantity else "90min"
    question = Question("rate", sheet.place(), text, {}, sheet.name, key, typed=example, label=name)
    said = findings.settle(question, findings.chosen("rate", sheet.name, EVERY_NAME))
    if not said:
        return None
    amount, _, unit = said.partition("/")
    mark = "comma" if decimal_marks([amount]) == {"comma"} else "point"
    try:
        if has_quantity and (time_unit(unit) or (not unit and needs_unit(amount))):
            pieces = read_number(without_pieces(amount.strip()), mark)
            return Work(0, SECONDS_PER[time_unit(unit) or "h"] / pieces)
        time = without_per_piece(said)
        if not needs_unit(time) and (seconds := read_duration(time, "min", mark)):
            return Work(0, seconds) if has_quantity else Work(seconds)
    except (BadValue, ZeroDivisionError):
        pass
    findings.error(
        tr("The rate of '{name}'", name=name or key),
        tr("'{text}' is not a rate or time.", text=said),
        tr("Type one such as {example}.", example=example),
    )
    return None
