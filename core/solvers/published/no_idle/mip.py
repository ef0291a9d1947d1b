"""Kurniady's model. Numbers in brackets are the paper's equations."""

from itertools import pairwise, permutations

from ortools.sat.python.cp_model import IntVar, LinearExpr

from core.solvers.instance import NONE, Instance
from core.solvers.published.mip.model import Mip, total
from core.solvers.published.stages import stages_of


def no_idle_model(instance: Instance) -> Mip:
    mip = Mip(stages_of(instance))
    makespan = mip.time()
    mip.measure.append((1, makespan))  # (1)
    for stage in range(mip.shop.stage_count):
        machines = mip.shop.machines_of(stage)
        start = [mip.time() for _ in mip.jobs]
        for job, on, end in zip(mip.jobs, mip.on, mip.end, strict=True):
            mip.add(total(on[machine] for machine in machines) == 1)  # (2)
            mip.add(end[stage] == start[job] + total(mip.duration[job][m] * on[m] for m in machines))
            if stage:
                mip.add(start[job] >= end[stage - 1])  # (5)
            mip.add(makespan >= end[stage])  # (9)
        for machine in machines:
            _run_unbroken(mip, machine, start)
    return mip


def _run_unbroken(mip: Mip, machine: int, start: list[IntVar]) -> None:
    holds = mip.positions(machine)  # (3)
    begins = [mip.time() for _ in holds]
    for row, begin in zip(holds, begins, strict=True):
        for job in mip.jobs:
            mip.equal_unless(start[job], begin, 1 - row[job])  # (6, 7)
    mip.add(begins[0] >= total(mip.changeover(machine, NONE, job) * holds[0][job] for job in mip.jobs))
    for (earlier, later), (begin, next_begin) in zip(pairwise(holds), pairwise(begins), strict=True):
        work = total(mip.duration[job][machine] * earlier[job] for job in mip.jobs)
        mip.add(next_begin == begin + work + _changeover(mip, machine, earlier, later))  # (8)


def _changeover(mip: Mip, machine: int, earlier: list[IntVar], later: list[IntVar]) -> LinearExpr:
    terms = []
    for before, job in permutations(mip.jobs, 2):
        is_next = mip.binary()
        mip.add(is_next + 1 >= earlier[before] + later[job])  # (15)
        mip.add(2 * is_next <= earlier[before] + later[job])  # (16)
        terms.append(mip.changeover(machine, before, job) * is_next)
    return total(terms)
