"""The textbook shops, drawn like the public benchmark families of the same names."""

from dataclasses import dataclass
from itertools import chain
from random import Random

from core.model import Job, Machine, Rules, ShopProblem
from core.solvers.method import parameter
from core.studies.generators.generator import Generator
from core.studies.generators.parts import (
    MINUTE,
    numbered,
    on_unrelated,
    random_changeovers,
    require_size,
    stage_machines,
    through_stages,
)

TIMES = (1, 99)
MAKESPAN: tuple[dict[str, float], ...] = ({"makespan": 1},)


@dataclass(frozen=True)
class FlowShop:
    orders: int = parameter(20, "Orders", 1, 100_000, (20, 50, 100))
    machines: int = parameter(10, "Machines", 1, 200, (5, 10, 20))
    longest_changeover: int = parameter(0, "Longest changeover (min; 0 for none)", 0, 10_000, (0, 49, 124))


def flow_shop(size: FlowShop, random: Random) -> ShopProblem:
    steps = size.orders * size.machines
    require_size(steps, steps, steps * size.orders if size.longest_changeover else 0)
    stages = [(Machine(name),) for name in numbered("M", size.machines)]
    orders = numbered("J", size.orders)
    return ShopProblem(
        time_unit="min",
        machines=tuple(chain(*stages)),
        jobs=tuple(Job(name, through_stages(random, stages, TIMES)) for name in orders),
        changeovers=tuple(
            random_changeovers(random, orders, stage, (1, size.longest_changeover), initial=True)
            for stage in (stages if size.longest_changeover else ())
        ),
        rules=Rules(same_order=True),
        objective=MAKESPAN,
    )


@dataclass(frozen=True)
class FlexibleFlowShop:
    orders: int = parameter(50, "Orders", 1, 100_000, (50, 100, 200))
    stages: int = parameter(5, "Stages", 1, 50, (3, 5, 10))
    machines_per_stage: int = parameter(3, "Machines in each stage", 1, 50, (2, 3, 5))


def flexible_flow_shop(size: FlexibleFlowShop, random: Random) -> ShopProblem:
    require_size(size.orders * size.stages, size.orders * size.stages * size.machines_per_stage)
    stages = stage_machines(size.stages, size.machines_per_stage)
    jobs = tuple(Job(name, through_stages(random, stages, TIMES)) for name in numbered("J", size.orders))
    return ShopProblem(time_unit="min", machines=tuple(chain(*stages)), jobs=jobs, objective=MAKESPAN)


@dataclass(frozen=True)
class ParallelMachines:
    orders: int = parameter(50, "Orders", 1, 2_000, (50, 100, 250))
    machines: int = parameter(10, "Machines", 1, 200, (5, 10, 20))
    longest_changeover: int = parameter(124, "Longest changeover (min)", 1, 10_000, (9, 49, 124))


def parallel_machines(size: ParallelMachines, random: Random) -> ShopProblem:
    require_size(size.orders, size.orders * size.machines, size.orders**2 * size.machines)
    machines = tuple(map(Machine, numbered("M", size.machines)))
    orders = numbered("J", size.orders)
    return ShopProblem(
        time_unit="min",
        machines=machines,
        jobs=tuple(Job(name, (on_unrelated(random, "make", machines, TIMES),)) for name in orders),
        changeovers=tuple(
            random_changeovers(random, orders, (each,), (1, size.longest_changeover)) for each in machines
        ),
        objective=MAKESPAN,
    )


@dataclass(frozen=True)
class OneMachine:
    orders: int = parameter(60, "Orders", 1, 2_000, (30, 60, 120))
    tightness: float = parameter(0.6, "Tightness of the due dates (0 to 1)", 0, 1, (0.3, 0.6, 0.9))
    due_range: float = parameter(0.5, "Spread of the due dates (0 to 1)", 0, 1, (0.25, 0.5, 0.75))
    longest_changeover: int = parameter(50, "Longest changeover (min)", 0, 10_000, (50, 100, 150))


def one_machine(size: OneMachine, random: Random) -> ShopProblem:
    machines = (Machine("M1"),)
    orders = numbered("J", size.orders)
    # A good sequence spends about a sixth of the longest changeover on each order.
    finish = size.orders * (100 + size.longest_changeover / 6)
    middle = (1 - size.tightness) * finish

    def job(name: str) -> Job:
        is_early = random.random() < size.tightness
        due = middle + random.random() * size.due_range * (-middle if is_early else finish - middle)
        operation = on_unrelated(random, "make", machines, (50, 150))
        return Job(name, (operation,), due=round(due) * MINUTE, weight=random.randint(1, 9))

    return ShopProblem(
        time_unit="min",
        machines=machines,
        jobs=tuple(map(job, orders)),
        changeovers=(
            random_changeovers(random, orders, machines, (0, size.longest_changeover), initial=True),
        ),
        objective=({"weighted_tardiness": 1},),
    )


@dataclass(frozen=True)
class JobShop:
    orders: int = parameter(15, "Orders", 1, 100_000, (10, 20, 50))
    machines: int = parameter(10, "Machines", 1, 200, (10, 15, 20))


@dataclass(frozen=True)
class FlexibleJobShop(JobShop):
    choices: int = parameter(3, "Most machines that can do an operation", 1, 200, (2, 3, 5))


def job_shop(size: JobShop, random: Random) -> ShopProblem:
    choices = min(size.choices, size.machines) if isinstance(size, FlexibleJobShop) else 1
    require_size(size.orders * size.machines, size.orders * size.machines * choices)
    machines = tuple(map(Machine, numbered("M", size.machines)))

    def capable(usual: Machine) -> dict[str, Machine]:
        others = random.sample(machines, random.randrange(choices))
        return {machine.id: machine for machine in (usual, *others)}

    def job(name: str) -> Job:
        route = zip(numbered("op", len(machines)), random.sample(machines, len(machines)), strict=True)
        return Job(name, tuple(on_unrelated(random, n, capable(on).values(), TIMES) for n, on in route))

    jobs = tuple(map(job, numbered("J", size.orders)))
    return ShopProblem(time_unit="min", machines=machines, jobs=jobs, objective=MAKESPAN)


CLASSIC_GENERATORS = (
    Generator(
        "flow-shop",
        "Flow line",
        "Every order passes the same machines, and none overtakes another.",
        FlowShop,
        flow_shop,
    ),
    Generator(
        "flexible-flow-shop",
        "Flow shop with parallel machines",
        "Every order passes the same stages, on any machine of each.",
        FlexibleFlowShop,
        flexible_flow_shop,
    ),
    Generator(
        "parallel-machines",
        "Parallel machines with changeovers",
        "One operation for each order, with times and changeovers that differ by machine.",
        ParallelMachines,
        parallel_machines,
    ),
    Generator(
        "one-machine",
        "One machine with due dates",
        "A bottleneck with changeovers, and orders of differing importance.",
        OneMachine,
        one_machine,
    ),
    Generator(
        "job-shop", "Job shop", "Each order visits every machine, by its own route.", JobShop, job_shop
    ),
    Generator(
        "flexible-job-shop",
        "Job shop with a choice of machines",
        "Each order has its own route, and some operations can run on several machines.",
        FlexibleJobShop,
        job_shop,
    ),
)
