"""Hasani's model. Numbers in brackets are the paper's equations; its dummy job 0 is NONE."""

from itertools import permutations

from core.solvers.instance import NONE, Instance
from core.solvers.published.cost.shop import CostShop, cost_shop_of
from core.solvers.published.mip.model import Mip, total


def cost_model(instance: Instance) -> Mip:
    shop = cost_shop_of(instance)
    mip = Mip(shop.stages)
    first_stage = shop.stages.machines_of(0)
    for job, on, end in zip(mip.jobs, mip.on, mip.end, strict=True):
        mip.add(total(on[machine] for machine in first_stage) == 1)  # (2)
        for stage in range(1, shop.stages.stage_count):
            is_visited = on[shop.stages.first_machine[stage]]
            mip.add(is_visited == total(on[m] for m in first_stage if shop.visits[job, m, stage]))  # (3)
            # Not in the paper. Without it a job could wait in a stage that it skips, to dodge (9).
            mip.equal_unless(end[stage], end[stage - 1], is_visited)
        mip.add(end[-1] <= min(shop.latest, mip.horizon))  # (14, 15)
    for stage in range(shop.stages.stage_count):
        for machine in shop.stages.machines_of(stage):
            _sequence(mip, shop, stage, machine)
    return mip


def _sequence(mip: Mip, shop: CostShop, stage: int, machine: int) -> None:
    nodes = (NONE, *mip.jobs)
    follows = {pair: mip.binary() for pair in permutations(nodes, 2)}
    end = [ends[stage] for ends in mip.end]
    ready = [ends[stage - 1] if stage else 0 for ends in mip.end]
    mip.add(total(follows[NONE, job] for job in mip.jobs) <= 1)  # (4)
    for job in mip.jobs:
        others, is_on = [node for node in nodes if node != job], mip.on[job][machine]
        mip.add(total(follows[other, job] for other in others) == is_on)  # (10)
        mip.add(total(follows[job, other] for other in others) == is_on)  # (5)
        duration = mip.duration[job][machine]
        takes = {before: mip.changeover(machine, before, job) + duration for before in others}
        paid = mip.time()
        mip.add(paid == total(time * follows[before, job] for before, time in takes.items()))  # (11 to 13)
        mip.measure.append((float(shop.rate[job, machine]), paid))  # (1)
        after_arrival = paid if shop.stages.needs_job[machine] else duration * is_on
        mip.add(end[job] >= ready[job] + after_arrival)  # (8)
        for before, time in takes.items():
            unless_next = mip.big * (1 - follows[before, job])
            mip.add(end[job] + unless_next >= (0 if before == NONE else end[before]) + time)  # (6, 7)
            if shop.fifo and stage and before != NONE:
                mip.add(ready[job] + unless_next >= ready[before])  # (9)
