"""The shops of the five papers. `core.solvers.published` says which ranges are theirs and which are ours."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, product
from random import Random

import numpy as np

from core.model import (
    Budget,
    Job,
    Line,
    LineOption,
    Machine,
    MixProblem,
    MixProduct,
    Operation,
    Option,
    Package,
    Rules,
    ShopProblem,
)
from core.solvers.method import parameter
from core.studies.generators.generator import Generator, Values
from core.studies.generators.parts import (
    MINUTE,
    numbered,
    on_identical,
    on_unrelated,
    random_changeovers,
    require_size,
    require_span,
    stage_machines,
    through_stages,
)


@dataclass(frozen=True)
class Packages:
    orders: int = parameter(12, "Orders", 1, 100_000, (6, 8, 12))
    packages: int = parameter(4, "Packages", 1, 100_000, (3, 4, 6))
    lines: int = parameter(2, "Lines", 1, 200, (2, 3, 4))
    shortest: int = parameter(2, "Shortest order (min)", 1, 100_000)
    longest: int = parameter(7, "Longest order (min)", 1, 100_000)
    heaviest: int = parameter(1, "Highest weight of a package", 1, 1_000)


def packages(size: Packages, random: Random) -> ShopProblem:
    require_size(size.orders, size.orders * size.lines)
    span = require_span("order", size.shortest, size.longest)
    lines = tuple(Machine(name, idle="never") for name in numbered("L", size.lines))
    names = numbered("K", min(size.packages, size.orders))
    # A package of one order has no spread, so each gets two before the rest are dealt out.
    members = [*range(len(names))] * 2 + random.choices(range(len(names)), k=size.orders)
    return ShopProblem(
        time_unit="min",
        machines=lines,
        jobs=tuple(
            Job(name, (on_unrelated(random, "make", lines, span),), package=names[member])
            for name, member in zip(numbered("J", size.orders), sorted(members[: size.orders]), strict=True)
        ),
        packages=tuple(Package(name, random.randint(1, size.heaviest)) for name in names),
        objective=({"package_spread": 1},),
    )


@dataclass(frozen=True)
class LateWork:
    orders: int = parameter(15, "Orders", 1, 100_000, (15, 30, 45))
    machines: int = parameter(3, "Machines", 1, 200, (2, 3, 5))
    shortest: int = parameter(1, "Shortest order (min)", 1, 100_000)
    longest: int = parameter(150, "Longest order (min)", 1, 100_000)
    poisson_mean: int = parameter(0, "Or Poisson times with this mean (min; 0 for none)", 0, 100_000)
    heaviest: int = parameter(50, "Highest weight of an order", 1, 10_000)
    due_factor: float = parameter(0.8, "Due date, as a share of the mean load", 0, 10, (0.8, 0.9, 1.1))


def late_work(size: LateWork, random: Random) -> ShopProblem:
    require_size(size.orders, size.orders * size.machines)
    if size.poisson_mean:
        drawn = np.random.default_rng(random.getrandbits(64)).poisson(size.poisson_mean, size.orders)
        times = np.maximum(drawn, 1).tolist()
    else:
        span = require_span("order", size.shortest, size.longest)
        times = [random.randint(*span) for _ in range(size.orders)]
    machines = tuple(map(Machine, numbered("M", size.machines)))
    due = math.floor(size.due_factor * sum(times) / size.machines + 1e-9) * MINUTE
    jobs = tuple(
        Job(name, (on_identical("make", machines, time),), due=due, weight=random.randint(1, size.heaviest))
        for name, time in zip(numbered("J", size.orders), times, strict=True)
    )
    return ShopProblem(time_unit="min", machines=machines, jobs=jobs, objective=({"weighted_late_work": 1},))


def late_work_grid() -> Iterator[Values]:
    """The 1,024 settings of Xu's table 1."""
    for machines, orders_each in product((2, 3, 5, 10), (3, 5, 10, 15)):
        orders = machines * orders_each
        times = (
            {"longest": 10 * orders},
            {"longest": 20 * orders},
            {"poisson_mean": 500},
            {"shortest": 95, "longest": 105},
        )
        weights = (3 * machines, 5 * machines, 50, 100)
        for time, heaviest, due_factor in product(times, weights, (0.8, 0.9, 1.1, 1.2)):
            yield {
                "machines": machines,
                "orders": orders,
                "heaviest": heaviest,
                "due_factor": due_factor,
                **time,
            }


@dataclass(frozen=True)
class NoIdle:
    orders: int = parameter(10, "Orders", 1, 2_000, (5, 10, 20))
    stages: int = parameter(3, "Stages", 1, 50, (2, 3, 5))
    machines_per_stage: int = parameter(2, "Machines in each stage", 1, 50, (2, 3, 4))
    longest: int = parameter(99, "Longest operation (min)", 1, 100_000)
    longest_changeover: int = parameter(49, "Longest changeover (min)", 1, 10_000)


def no_idle(size: NoIdle, random: Random) -> ShopProblem:
    steps = size.orders * size.stages
    require_size(steps, steps * size.machines_per_stage, steps * size.orders)
    stages = stage_machines(size.stages, size.machines_per_stage, idle="not_between")
    orders = numbered("J", size.orders)
    return ShopProblem(
        time_unit="min",
        machines=tuple(chain(*stages)),
        jobs=tuple(Job(name, through_stages(random, stages, (1, size.longest))) for name in orders),
        changeovers=tuple(
            random_changeovers(random, orders, on, (1, size.longest_changeover)) for on in stages
        ),
        objective=({"makespan": 1},),
    )


@dataclass(frozen=True)
class ProductMix:
    products: int = parameter(50, "Products", 1, 2_000, (20, 50, 100))
    lines: int = parameter(3, "Lines", 1, 50, (2, 3, 5))
    min_variety: int = parameter(20, "Least number of different products", 0, 2_000)
    labour: float = parameter(800, "Labour budget (h)", 1, 100_000)
    material: float = parameter(1_000, "Material budget", 1, 100_000)
    capital: float = parameter(1_700, "Capital budget", 1, 1_000_000)


def product_mix(size: ProductMix, random: Random) -> MixProblem:
    lines = tuple(Line(name, 0.5 * (1 + i % 3), 0.3) for i, name in enumerate(numbered("L", size.lines)))

    def one_product(name: str) -> MixProduct:
        cost, hours = random.randint(10, 40), random.randint(2, 10)
        options = tuple(
            LineOption(line.id, max(1, hours + random.randint(-1, 3 * (i % 3))), cost + random.randint(-6, 6))
            for i, line in enumerate(lines)
        )
        price, material, due = random.randint(100, 220), random.randint(1, 20), 24 * random.randint(5, 30)
        return MixProduct(name, price, options, material, due, late_penalty=0.05, max_delay_days=10)

    return MixProblem(
        lines=lines,
        products=tuple(map(one_product, numbered("P", size.products))),
        budget=Budget(size.labour, size.material, size.capital),
        min_variety=min(size.min_variety, size.products),
        profit_weight=0.7,
    )


@dataclass(frozen=True)
class OperatingCost:
    orders: int = parameter(10, "Orders", 1, 2_000, (5, 10, 25))
    new_machines: int = parameter(2, "New machines, which skip stage 2", 0, 50, (1, 2, 4))
    old_machines: int = parameter(4, "Old machines", 1, 50, (3, 4, 7))
    max_makespan: int = parameter(0, "Finish by (min; 0 for no limit)", 0, 100_000_000)


# Hasani's table 7: the spans of operation time, changeover time and cost rate.
NEW_MACHINE = ((30, 80), (200, 300), (50, 100))
OLD_MACHINE = ((25, 75), (100, 250), (10, 20))
LATER_STAGES = tuple((times, (100, 200), (15, 50)) for times in ((15, 25), (5, 10), (50, 75), (20, 30)))
COST_PROBLEMS = {
    name: {"orders": orders, "new_machines": new, "old_machines": old}
    for name, orders, new, old in (
        ("I", 4, 1, 2), ("II", 5, 1, 3), ("III", 10, 2, 4), ("IV", 15, 3, 5), ("V", 20, 4, 6),
        ("VI", 25, 4, 7), ("VII", 50, 5, 7), ("VIII", 75, 5, 8), ("IX", 100, 6, 10), ("X", 150, 7, 10),
    )
}  # fmt: skip


def operating_cost(size: OperatingCost, random: Random) -> ShopProblem:
    new, old = numbered("New ", size.new_machines), numbered("Old ", size.old_machines)
    later = numbered("S", 1 + len(LATER_STAGES))[1:]
    spans = dict.fromkeys(new, NEW_MACHINE) | dict.fromkeys(old, OLD_MACHINE)
    spans |= zip(later, LATER_STAGES, strict=True)
    require_size(size.orders * 5, size.orders * len(spans), size.orders**2 * len(spans))
    machines = tuple(
        Machine(name, None if name in later else "S1", changeover_needs_job=True) for name in spans
    )
    orders = numbered("J", size.orders)

    def option(machine: str) -> Option:
        time, _, rate = spans[machine]
        skips = later[:1] if machine in new else ()
        return Option(machine, random.randint(*time) * MINUTE, cost_rate=random.randint(*rate), skips=skips)

    def job(name: str) -> Job:
        first = Operation("S1", tuple(map(option, new + old)))
        return Job(name, (first, *(Operation(stage, (option(stage),)) for stage in later)))

    return ShopProblem(
        time_unit="min",
        machines=machines,
        jobs=tuple(map(job, orders)),
        changeovers=tuple(random_changeovers(random, orders, (m,), spans[m.id][1], True) for m in machines),
        rules=Rules(max_makespan=size.max_makespan * MINUTE or None, fifo=True),
        objective=({"operating_cost": 1},),
    )


PUBLISHED_GENERATORS = (
    Generator(
        "packages",
        "Packages on parallel lines",
        "Lines that never stand idle, and orders that should finish together (Sattarkhan 2023).",
        Packages,
        packages,
    ),
    Generator(
        "late-work",
        "One shipping date",
        "Identical machines, and as little work as possible after a common due date (Xu and others 2015).",
        LateWork,
        late_work,
    ),
    Generator(
        "no-idle",
        "Machines that must not stop",
        "Stages of machines that run without a break, with changeovers (Kurniady and others 2022).",
        NoIdle,
        no_idle,
    ),
    Generator(
        "product-mix",
        "Product mix within budgets",
        "What to make, how many and where, for the most profit (Dao and others 2017).",
        ProductMix,
        product_mix,
    ),
    Generator(
        "operating-cost",
        "Old and new machines",
        "Dear machines that save a stage, beside cheap ones that do not (Hasani and others 2021).",
        OperatingCost,
        operating_cost,
        COST_PROBLEMS,
    ),
)
