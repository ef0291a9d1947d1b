"""Settling which sheets hold the work. The others' kinds depend on the names that are found there."""

from dataclasses import replace
from itertools import permutations

from core.io.importing.errors_and_notes import Findings
from core.io.importing.evidence import because
from core.io.importing.proposing.columns.guessing import find_typed_numbers
from core.io.importing.proposing.find_orders import find_orders
from core.io.importing.proposing.find_routings import find_routings
from core.io.importing.proposing.layouts.dated_demand import from_dated_demand
from core.io.importing.proposing.layouts.route_cards import cards_like, is_card
from core.io.importing.proposing.layouts.run_methods import from_run_methods
from core.io.importing.proposing.layouts.side_by_side import from_pairs, from_routes_in_cells
from core.io.importing.proposing.layouts.ticks import from_ticks
from core.io.importing.proposing.layouts.two_grids import (
    from_two_grids,
    have_one_shape,
    holds_numbers,
    may_hold_machines,
    says_machines,
)
from core.io.importing.proposing.misleading_names import overrule_names
from core.io.importing.proposing.parts import Part, keys_under, without_sheets_in
from core.io.importing.recipe import TableRecipe
from core.io.importing.steps import Query, Tables
from core.io.importing.tables.from_steps import after_steps
from core.io.importing.tables.vocabulary import TIME_MEANINGS
from core.language import tr


def sort_sheets(parts: list[Part], tables: Tables, findings: Findings, needs_routings: bool) -> list[Part]:
    overrule_names(parts)
    free = [part for part in parts if part.kind in ("routings", "orders") or part.may_hold_work]
    plain = [part for part in free if not part.work.is_fixed and not part.work.steps]
    for part in (part for part in plain if part.named != "machines" or part.work.owner):
        part.work = from_pairs(part.work) or from_routes_in_cells(part.work) or part.work
        part.work = from_run_methods(part.work) or part.work
    for part in (part for part in free if part.named != "machines"):
        find_typed_numbers(part.work)
    _find_routed_components(free)
    _unfold_demand(free)
    if not any(map(_has_operations, free)):
        _pair_grids(
            [*plain, *(part for part in parts if part.kind == "sequence" and not part.known)], findings
        )
    if not any(map(_has_operations, free)):
        parts = _stack_cards(plain, parts, tables)
    if not any(_has_operations(part) for part in free):
        for part in (part for part in plain if part.named != "machines"):
            part.work = (
                from_ticks(part.work, [other.work for other in free if other is not part]) or part.work
            )
    had_routings = any(findings.earlier("kind", part.sheet.name) for part in parts)
    find_routings(parts, findings, needs_routings or had_routings)
    find_orders(parts, findings)
    return parts


def _has_operations(part: Part) -> bool:
    table = part.work
    return table.has("order", "product") and table.has("machine") and table.has(*TIME_MEANINGS)


def _find_routed_components(parts: list[Part]) -> None:
    """Take the components for the products, where the routings are those of components."""
    tables = [part.work for part in parts]
    if any(
        t.has("component") and t.has("machine") and not t.has("order", "product", "usage") for t in tables
    ):
        for table in (table for table in tables if not table.has("product")):
            if (column := table.column("component")) and not column.is_chosen:
                column.meaning = "product"


def _unfold_demand(parts: list[Part]) -> None:
    """Turn a grid of demand by date into orders. Beside a list of orders it is a forecast, and is left."""
    if any(part.work.has("order") and part.work.has("product", "machine", "quantity") for part in parts):
        return
    for part in (
        part
        for part in parts
        if part.named in (None, "orders") and part.is_current and not part.work.is_fixed
    ):
        products = {
            key for other in parts if other is not part for key in keys_under(other.work, ("product",))
        }
        part.work = from_dated_demand(part.work, products, is_alone=len(parts) == 1) or part.work


def _pair_grids(parts: list[Part], findings: Findings) -> None:
    pairs = [
        (machines, times)
        for machines, times in permutations(parts[:30], 2)
        if have_one_shape(machines.work, times.work)
        and holds_numbers(times.work)
        and times.kind in (None, "routings")
        and (machines.kind == "sequence" or (machines.kind is None and may_hold_machines(machines.work)))
    ]
    if not pairs:
        return
    machines, times = max(pairs, key=lambda pair: (pair[0].is_chosen, says_machines(pair[0].work)))
    if not machines.is_chosen and not says_machines(machines.work):
        text = tr(
            "It has the shape of '{sheet}', and may give the machine of each operation.",
            sheet=times.sheet.name,
        )
        findings.settle(replace(machines.kind_question("sequence", text, is_likely=True), has_guess=False))
    machines.work, times.work = from_two_grids(machines.work, times.work)
    machines.kind, times.kind, times.is_joined = "routings", "details", True


def _stack_cards(free: list[Part], parts: list[Part], tables: Tables) -> list[Part]:
    """Cards with the same headers become one table, and the sheets of all but the first are no parts."""
    cards = [part for part in free if is_card(part.work) and part.named != "machines" and part.is_current]
    others = [part.work for part in free if part not in cards]
    starts = [cards_like(card.work, others, is_one_of_several=len(cards) > 1) for card in cards]
    if not all(starts):
        return parts
    for card, start in zip(cards, starts, strict=True):
        if card in parts and start is not None:
            evidence = because("weak" if start.title_into else "likely", "cards")
            card.known = TableRecipe(Query(card.sheet.name, (start,)), reasons=((start, evidence),))
            card.kind, card.work = "routings", after_steps(card.work, start.start(tables))
            parts = without_sheets_in(card, parts)
    return parts
