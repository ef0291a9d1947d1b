"""Sattarkhan's two models. Numbers in brackets are the paper's equations."""

from itertools import pairwise, permutations

import numpy as np

from core.solvers.instance import Instance
from core.solvers.published.mip.model import Mip, total
from core.solvers.published.stages import stages_of


def pairs_model(instance: Instance) -> Mip:
    mip = _shared_part(instance)
    end = [ends[0] for ends in mip.end]
    for line in mip.machines:
        is_first = [mip.binary() for _ in mip.jobs]
        follows = {pair: mip.binary() for pair in permutations(mip.jobs, 2)}
        mip.add(total(is_first) <= 1)  # (10), which as printed would forbid an unused line
        for job in mip.jobs:
            others, is_on = [other for other in mip.jobs if other != job], mip.on[job][line]
            mip.equal_unless(end[job], mip.duration[job][line], 1 - is_first[job])  # (3, 4)
            mip.add(total(follows[other, job] for other in others) + is_first[job] == is_on)  # (7, 8)
            mip.add(total(follows[job, other] for other in others) <= is_on)  # (9)
        for (before, job), is_next in follows.items():
            mip.equal_unless(end[job], end[before] + mip.duration[job][line], 1 - is_next)  # (5, 6)
    return mip


def positions_model(instance: Instance) -> Mip:
    mip = _shared_part(instance)
    end = [ends[0] for ends in mip.end]
    for line in mip.machines:
        holds = mip.positions(line)  # (21 to 24)
        for job in mip.jobs:
            mip.equal_unless(end[job], mip.duration[job][line], 1 - holds[0][job])  # (17, 18)
        for earlier, later in pairwise(holds):
            for before, job in permutations(mip.jobs, 2):
                apart = 2 - earlier[before] - later[job]
                mip.equal_unless(end[job], end[before] + mip.duration[job][line], apart)  # (19, 20)
    return mip


def _shared_part(instance: Instance) -> Mip:
    mip = Mip(stages_of(instance))
    for lines in mip.on:
        mip.add(total(lines) == 1)  # (2)
    for package, weight in enumerate(instance.package_weight.tolist()):
        first, last, spread = mip.time(), mip.time(), mip.time()
        for job in np.flatnonzero(instance.jobs.package == package):
            mip.add(first <= mip.end[job][0])  # (11)
            mip.add(last >= mip.end[job][0])  # (12)
        mip.add(spread == last - first)
        mip.measure.append((weight, spread))  # (1)
    return mip
