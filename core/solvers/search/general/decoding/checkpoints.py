"""Saves and restores the decoder's state."""

from core.solvers.kernel import inlined, inner
from core.solvers.kernel.memory import copy_items
from core.solvers.search.general.records import TOTALS, Plan, Shop


@inlined
def mark_before(shop: Shop, plan: Plan, position: int) -> int:
    """The last checkpoint that a change at that position cannot affect, even by growing a bundle."""
    traits = shop.traits[0]
    mark = position // traits.stride
    while mark and plan.saved_positions[plan.marks[mark]] + traits.has_bundles > position:
        mark -= 1
    return mark


@inner
def save_state(shop: Shop, plan: Plan, row: int) -> None:
    copy_items(plan.lasts, 0, plan.saved_lasts, row * len(plan.lasts), len(plan.lasts))
    copy_items(plan.totals, 0, plan.saved_totals, row * TOTALS, TOTALS)
    if len(plan.tools) or len(plan.soilings):
        copy_items(plan.tools, 0, plan.saved_tools, row * len(plan.tools), len(plan.tools))
        copy_items(plan.soilings, 0, plan.saved_soilings, row * len(plan.soilings), len(plan.soilings))
    for store in range(len(plan.sizes)):
        first = shop.stores[store].first
        plan.saved_sizes[row * len(plan.sizes) + store] = plan.sizes[store]
        copy_items(
            plan.entries, first, plan.saved_entries, row * len(plan.entries) + first, plan.sizes[store]
        )


@inner
def restore_state(shop: Shop, plan: Plan, row: int) -> None:
    copy_items(plan.saved_lasts, row * len(plan.lasts), plan.lasts, 0, len(plan.lasts))
    copy_items(plan.saved_totals, row * TOTALS, plan.totals, 0, TOTALS)
    if len(plan.tools) or len(plan.soilings):
        copy_items(plan.saved_tools, row * len(plan.tools), plan.tools, 0, len(plan.tools))
        copy_items(plan.saved_soilings, row * len(plan.soilings), plan.soilings, 0, len(plan.soilings))
    for store in range(len(plan.sizes)):
        first = shop.stores[store].first
        plan.sizes[store] = plan.saved_sizes[row * len(plan.sizes) + store]
        copy_items(
            plan.saved_entries, row * len(plan.entries) + first, plan.entries, first, plan.sizes[store]
        )
