"""Chooses the kind of move. Each kind gets time by how much it lately changed the energy for its effort."""

import numpy as np

from core.solvers.kernel import inlined, inner
from core.solvers.kernel.random import uniform
from core.solvers.search.general.records import (
    Move,
    Plan,
)
from core.solvers.search.general.tables import Table, new_table

ANYWHERE, TIMELY, SLOT, BLOCK, SWAP, CROSS = range(6)
ALONE, WITH_PART, WITH_ROUTE = range(3)  # What the operation takes along.


def new_mix() -> Table[Move]:
    kinds = [
        (kind, scope) for kind in (TIMELY, SLOT, BLOCK, SWAP) for scope in (ALONE, WITH_PART, WITH_ROUTE)
    ]
    rows = [(*kind, is_aimed) for kind in [(ANYWHERE, ALONE), (CROSS, ALONE), *kinds] for is_aimed in (0, 1)]
    kind, scope, is_aimed = np.array(rows).T
    return new_table(
        Move, len(rows), kind=kind, scope=scope, is_aimed=is_aimed, tries=10, gain=1, effort=1000
    )


@inner
def renew_shares(plan: Plan) -> None:
    mix, tries, mean_yield, total = plan.mix, 0.0, 0.0, 0.0
    for index in range(len(mix)):
        tries += mix[index].tries
        mean_yield += mix[index].gain / mix[index].effort / len(mix)
    least_yield = plan.parameters[0].least_yield_share * mean_yield + 1e-12
    fading = min(1.0, plan.parameters[0].mix_memory / tries)
    for index in range(len(mix)):
        move = mix[index]
        total += (move.gain / move.effort + least_yield) * move.tries / move.effort
        move.until = total
        move.tries, move.gain, move.effort = fading * move.tries, fading * move.gain, fading * move.effort


@inlined
def draw_move(plan: Plan) -> Move:
    mix, index = plan.mix, 0
    drawn = uniform(plan.random) * mix[len(mix) - 1].until
    for each in range(len(mix) - 1):
        index += mix[each].until <= drawn
    return mix[index]


@inlined
def credit(plan: Plan, move: Move, effort: int, is_kept: bool, change: float) -> None:
    move.tries += 1
    move.effort += effort
    if is_kept:
        move.gain += min(plan.parameters[0].most_gain, abs(change) + plan.parameters[0].least_gain)
