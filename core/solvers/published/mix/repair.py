"""Dao's repair, and the worth of a repaired chromosome."""

import math

from core.solvers.instance import NONE
from core.solvers.kernel import inlined, inner
from core.solvers.kernel.random import Random, below
from core.solvers.published.mix.encoding import (
    CAPITAL,
    FIRST_UNIT,
    LABOUR,
    LENGTH,
    MATERIAL,
    WHOLE,
    Genes,
    Mix,
)
from core.solvers.published.operators import fill

TOLERANCE = 1e-9  # The checker's, for a unit that is late by just the most that is accepted.


@inner
def trim(mix: Mix, genes: Genes) -> None:
    """Cuts each line off where its shares run out, and drops units past a product's `max_quantity`."""
    fill(mix.made, len(mix.made), 0)
    for line in range(len(mix.left)):
        block = genes[line * mix.block : (line + 1) * mix.block]
        for budget in range(LENGTH):
            is_limited = mix.budget[budget] < math.inf
            mix.left[line, budget] = mix.budget[budget] * block[budget] / WHOLE if is_limited else math.inf
        length, block[LENGTH] = block[LENGTH], 0
        for at in range(FIRST_UNIT, FIRST_UNIT + length):
            if mix.made[block[at]] < mix.products.most[block[at]] and not _append(
                mix, line, block, block[at]
            ):
                break


@inner
def fill_up(mix: Mix, genes: Genes, random: Random) -> None:
    """After `trim`: adds random products to each line, until one does not fit."""
    for line in range(len(mix.left)):
        block = genes[line * mix.block : (line + 1) * mix.block]
        while FIRST_UNIT + block[LENGTH] < mix.block:
            product = _draw(mix, line, random)
            if product == NONE or not _append(mix, line, block, product):
                break


@inner
def shortfall(mix: Mix) -> int:
    """After `trim`: the products missing from `min_variety`, and the units missing from `min_quantity`."""
    variety = missing = 0
    for product in range(len(mix.made)):
        variety += mix.made[product] > 0
        missing += max(0, mix.products.least[product] - mix.made[product])
    return missing + max(0, mix.min_variety - variety)


@inner
def worth(mix: Mix, genes: Genes) -> float:
    products = mix.products
    profit = points = 0.0
    for line in range(len(mix.left)):
        first, now = line * mix.block + FIRST_UNIT, 0.0
        for at in range(first, first + genes[line * mix.block + LENGTH]):
            product = genes[at]
            now += mix.duration[line, product]
            if at > first and genes[at - 1] != product:
                now += mix.changeover[line]
            late = max(0.0, now - products.due[product]) / 24
            profit += (
                products.price[product] * (1 - late * products.late_penalty[product])
                - mix.cost[line, product]
            )
            if late > products.max_delay[product] + TOLERANCE:
                profit -= products.price[product]
            points += mix.on_time_points - late * mix.points_lost_per_day
        profit -= now * mix.overhead_rate[line]
    return mix.profit_weight * profit + (1 - mix.profit_weight) * points


@inlined
def _append(mix: Mix, line: int, block: Genes, product: int) -> bool:
    """Adds one unit, if what is left of the line's shares allows it."""
    at, hours, material = (
        FIRST_UNIT + block[LENGTH],
        mix.duration[line, product],
        mix.products.material[product],
    )
    if at > FIRST_UNIT and block[at - 1] != product:
        hours += mix.changeover[line]
    capital, left = mix.cost[line, product] + hours * mix.overhead_rate[line], mix.left
    if hours > left[line, LABOUR] or material > left[line, MATERIAL] or capital > left[line, CAPITAL]:
        return False
    left[line, LABOUR] -= hours
    left[line, MATERIAL] -= material
    left[line, CAPITAL] -= capital
    block[at] = product
    block[LENGTH] += 1
    mix.made[product] += 1
    return True


@inner
def _draw(mix: Mix, line: int, random: Random) -> int:
    """A product that the line may still make; one that is short of its `min_quantity`, if there is one."""
    count, found = len(mix.made), NONE
    first = below(random, count)
    for step in range(count):
        product = (first + step) % count
        if mix.duration[line, product] > 0 and mix.made[product] < mix.products.most[product]:
            if not mix.has_least or mix.made[product] < mix.products.least[product]:
                return product
            found = product if found == NONE else found
    return found
