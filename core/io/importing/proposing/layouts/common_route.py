"""One route that names no order or product, beside a list of orders: all of them take it."""

from collections.abc import Sequence

from core.cells.values.ids import text_of
from core.io.importing.evidence import because
from core.io.importing.proposing.building import extended
from core.io.importing.proposing.joins import borrowed, is_one_route, looked_up, shared_columns
from core.io.importing.steps import Filter, LookUp, RemoveRepeats, Step
from core.io.importing.tables.body import plain_totals
from core.io.importing.tables.table import Table
from core.io.importing.tables.vocabulary import TIME_MEANINGS
from core.model.limits import MAX_OPTIONS

_MOST_ROWS = 60


def from_common_route(route: Table, others: Sequence[Table]) -> Table | None:
    lists = [table for table in others if table.has("order") and not table.has("step", *TIME_MEANINGS)]
    step = route.column("step")
    if len(lists) != 1 or step is None or not route.has(*TIME_MEANINGS) or not route.takes_steps:
        return None
    orders, order = lists[0], lists[0].column("order")
    assert order is not None
    is_small = len(route.rows) <= min(_MOST_ROWS, MAX_OPTIONS // len(orders.rows))
    linked = (table for table in others if not table.has("machine"))
    if not is_small or not is_one_route(route) or any(shared_columns(route, table) for table in linked):
        return None
    evidence = because("likely", "common_route", sheet=route.sheet.name)
    route.findings.note(evidence.reason)
    look_up = LookUp(orders.sheet.name, take=(order.label,), matches="all")
    wider = looked_up(route, look_up, evidence, orders, [borrowed(orders, order, ("order",))])
    label = wider.columns[-1].label
    steps: list[Step] = [Filter(label, "empty", keep=False), RemoveRepeats((label, step.label))]
    totals = tuple(text_of(orders.cell(row, order)) for row in plain_totals(orders))
    steps += [Filter(label, "is", totals, keep=False, reason="total")] if totals else []
    return extended(wider, steps, evidence)
