"""A plant as planners know it: products, shifts, changeovers by family, and orders due on days."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import chain
from random import Random

from core.model import Calendar, ChangeoverTable, Job, Machine, Operation, Option, Product, Shift, ShopProblem
from core.model.shop import WEEKDAYS
from core.model.time import DAY
from core.solvers.method import parameter
from core.studies.generators.generator import Generator
from core.studies.generators.parts import MINUTE, numbered, require_size

HOUR = 60 * MINUTE
FIRST_SHIFT = 6 * HOUR
START = datetime(2027, 3, 1, 6)  # A Monday.
WORKING_DAYS = 5
QUANTITIES = range(100, 1_001, 50)
TYPICAL_CHANGEOVER = 15 * MINUTE


@dataclass(frozen=True)
class Plant:
    orders: int = parameter(100, "Orders", 1, 100_000, (50, 100, 300))
    products: int = parameter(30, "Products", 1, 2_000, (10, 30, 100))
    families: int = parameter(6, "Changeover families", 1, 200, (3, 6, 12))
    stages: int = parameter(3, "Stages", 1, 20, (2, 3, 5))
    machines_per_stage: int = parameter(3, "Machines in each stage", 1, 100, (2, 3, 5))
    shifts: int = parameter(2, "Shifts a day, Monday to Friday", 1, 3, (1, 2, 3))
    load: float = parameter(0.95, "Load on the busiest stage (1 is full)", 0.1, 3, (0.8, 0.95, 1.1))


def plant(size: Plant, random: Random) -> ShopProblem:
    require_size(size.orders * size.stages, size.orders * size.stages * size.machines_per_stage)
    stages = [
        tuple(Machine(name, stage, "Weekdays") for name in numbered(f"{stage}-M", size.machines_per_stage))
        for stage in numbered("S", size.stages)
    ]
    families = numbered("F", size.families)
    products = tuple(
        Product(name, tuple(_operation(random, stage) for stage in stages), families[index % len(families)])
        for index, name in enumerate(numbered("P", size.products))
    )
    shift = Shift(
        days=WEEKDAYS[:WORKING_DAYS], begin=FIRST_SHIFT, end=(FIRST_SHIFT + size.shifts * 8 * HOUR) % DAY
    )
    return ShopProblem(
        time_unit="min",
        start=START,
        calendars=(Calendar("Weekdays", (shift,)),),
        machines=tuple(chain(*stages)),
        products=products,
        jobs=_orders(size, random, products),
        changeovers=tuple(_changeovers(random, families, stage) for stage in stages),
        objective=({"weighted_tardiness": 1}, {"changeover_time": 1}),
    )


def _operation(random: Random, stage: Sequence[Machine]) -> Operation:
    capable = random.sample(range(len(stage)), random.randint((len(stage) + 1) // 2, len(stage)))
    per_unit = random.randint(6, 18)
    options = (
        Option(stage[index].id, random.choice((10, 15, 20)) * MINUTE, per_unit * random.choice((1, 1, 2)))
        for index in sorted(capable)
    )
    return Operation(str(stage[0].group), tuple(options), wait_after=random.choice((0, 0, 30, 60)) * MINUTE)


def _changeovers(random: Random, families: tuple[str, ...], stage: Sequence[Machine]) -> ChangeoverTable:
    """Like shades of paint: moving on to a later family is quick, going back takes a wash."""

    def minutes(step: int) -> int:
        return 0 if step == 0 else 5 * (random.randint(1, 4) if step > 0 else random.randint(6, 18))

    indices = range(len(families))
    matrix = tuple(tuple(minutes(to - before) * MINUTE for to in indices) for before in indices)
    return ChangeoverTable(families, matrix, tuple(machine.id for machine in stage))


def _orders(size: Plant, random: Random, products: Sequence[Product]) -> tuple[Job, ...]:
    wanted = [(random.choice(products), random.choice(QUANTITIES)) for _ in range(size.orders)]
    busiest = max(
        sum(
            min(option.seconds_for(quantity) for option in product.operations[stage].options)
            + TYPICAL_CHANGEOVER
            for product, quantity in wanted
        )
        for stage in range(size.stages)
    )
    days = math.ceil(busiest / (size.machines_per_stage * size.shifts * 8 * HOUR * size.load))

    def order(name: str, product: Product, quantity: int) -> Job:
        day = random.randrange(days) + size.stages // 4
        release = max(0, day - random.randint(3, 10))
        return Job(
            name,
            product=product.id,
            quantity=quantity,
            release=_first_shift_of(release),
            due=_first_shift_of(day) - FIRST_SHIFT + DAY,
            weight=random.choice((1, 1, 1, 2, 3)),
        )

    return tuple(order(name, *want) for name, want in zip(numbered("SO-", size.orders), wanted, strict=True))


def _first_shift_of(working_day: int) -> int:
    weeks, day = divmod(working_day, WORKING_DAYS)
    return (7 * weeks + day) * DAY


PLANT = Generator(
    "plant",
    "Plant with shifts",
    "Products that pass stages of machines, with shifts, changeovers by family and due dates.",
    Plant,
    plant,
)
