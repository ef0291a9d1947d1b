"""Random small shops for property tests. With `real` they mix in the rules of format 2."""

import random

from hypothesis import strategies as st

from core.io.json_format import problem_from_json
from core.model import MEASURES, find_issues
from tests.support.format_3_rules import with_format_3_rules
from tests.support.real_rules import with_real_rules

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
CALENDARS = [
    {
        "id": "days",
        "shifts": [
            {"days": WEEKDAYS, "from": "06:00", "to": "12:00"},
            {"days": WEEKDAYS, "from": "13:00", "to": "22:00"},
        ],
        "closed": ["2027-01-06"],
    },
    {"id": "nights", "shifts": [{"days": [*WEEKDAYS, "sat"], "from": "18:00", "to": "06:00"}]},
]


def shops(**sizes):
    return st.integers(0, 2**32).map(lambda seed: random_shop(seed, **sizes))


def random_shop(seed, most_jobs=4, most_stages=3, hard_limits=True, real=False, format_3=()):
    """Always valid, and most often feasible. Without `hard_limits`, no rule can make it infeasible.

    `format_3` names the `FORMAT_3_RULES` to draw from.
    """
    rng = random.Random(seed)
    while True:
        data = _draw(rng, most_jobs, most_stages, hard_limits)
        if real:
            data = with_real_rules(data, rng, CALENDARS, hard_limits)
        if format_3:
            data = with_format_3_rules(data, rng, CALENDARS, hard_limits, list(format_3))
        problem = problem_from_json(data)
        if not find_issues(problem):
            return problem


def _some(rng, **chances):
    """Each key, with the given chance, as (chance, value)."""
    return {key: value for key, (chance, value) in chances.items() if rng.random() < chance}


def _draw(rng, most_jobs, most_stages, hard):
    stages = [[f"S{s}M{m}" for m in range(rng.randint(1, 2))] for s in range(rng.randint(1, most_stages))]
    has_shifts, has_crew, may_idle = rng.random() < 0.4, rng.random() < 0.3, not hard or rng.random() < 0.65
    machines = [_machine(rng, name, has_shifts, may_idle, len(stages)) for stage in stages for name in stage]
    routing = _routing(rng, stages, has_crew)
    jobs = [_job(rng, index, stages, has_crew, routing, hard) for index in range(rng.randint(2, most_jobs))]
    measures = [measure for measure in MEASURES if measure not in ("plan_change", "weighted_time_in_shop")]
    return {
        "format": 1,
        "kind": "shop",
        "time_unit": "h",
        "machines": machines,
        "products": [{"id": "P", "operations": routing} | _some(rng, family=(0.7, "A"))],
        "jobs": jobs,
        "packages": [{"id": "K1", "weight": 2}],
        "resources": [{"id": "crew", "capacity": rng.randint(1, 2)}] if has_crew else [],
        "changeovers": [_changeovers(rng, stage) for stage in stages if rng.random() < 0.6],
        "rules": _some(rng, same_order=(0.15, True), fifo=(0.15 * hard, True), max_makespan=(0.1 * hard, 70)),
        "objective": [
            {measure: rng.choice([1, 1, 2, 0.5]) for measure in rng.sample(measures, rng.randint(1, 2))}
            for _ in range(rng.randint(1, 2))
        ],
    } | ({"start": "2027-01-04T06:00", "calendars": CALENDARS} if has_shifts else {})


def _machine(rng, name, has_shifts, may_idle, stage_count):
    down = rng.randint(0, 15)
    return {"id": name, "cost_rate": rng.randint(0, 8)} | _some(
        rng,
        calendar=(0.7 * has_shifts, rng.choice(["days", "nights"])),
        overtime=(0.15 * has_shifts, [[16, 19]]),
        downtime=(0.2, [[down, down + rng.randint(1, 4)]]),
        idle=(
            0 if may_idle else 0.7,
            rng.choice(["not_between", "never"]) if stage_count == 1 else "not_between",
        ),
        changeover_needs_job=(0.3, True),
        initial_family=(0.2, rng.choice("ABC")),
    )


def _routing(rng, stages, has_crew):
    order = rng.sample(stages, len(stages)) if rng.random() < 0.3 else stages
    operations = []
    for index, stage in enumerate(order):
        later = [f"op{number}" for number in range(index + 1, len(order))]
        options = [
            {"machine": machine, "duration": rng.randint(1, 6)}
            | _some(rng, skips=(0.15 * bool(later), later[:1]), cost_rate=(0.1, 12), per_unit=(0.15, 0.5))
            for machine in rng.sample(stage, rng.randint(1, len(stage)))
        ]
        extras = _some(
            rng,
            wait_after=(0.2, rng.randint(1, 3)),
            pausable=(0.2, False),
            needs=(0.6 * has_crew, {"crew": 1}),
        )
        operations.append({"id": f"op{index}", "options": options} | extras)
    return operations


def _job(rng, index, stages, has_crew, product_routing, hard):
    is_product = rng.random() < 0.25
    routing = product_routing if is_product else _routing(rng, stages, has_crew)
    pinned = rng.choice(routing) if hard else routing[0]
    pin = _some(rng, machine=(0.8, pinned["options"][0]["machine"]), start=(0.5 * hard, rng.randint(4, 20)))
    return (
        {"id": f"J{index}", "quantity": 2}
        | ({"product": "P"} if is_product else {"operations": routing})
        | _some(
            rng,
            family=(0.8, rng.choice("ABC")),
            due=(0.85, rng.randint(3, 30)),
            weight=(0.7, rng.randint(1, 4)),
            release=(0.3, rng.randint(1, 8)),
            deadline=(0.1 * hard, rng.randint(15, 60)),
            package=(0.8, rng.choice(["K1", "K2"])),
            after=(0.15 * bool(index), [f"J{rng.randrange(max(index, 1))}"]),
            pins=(0.12 * bool(pin), {pinned["id"]: pin}),
        )
    )


def _changeovers(rng, machines):
    matrix = [[0 if a == b else rng.randint(0, 5) for b in range(3)] for a in range(3)]
    initial = _some(rng, initial=(0.5, [rng.randint(0, 3) for _ in range(3)]))
    return {"machines": machines, "families": list("ABC"), "matrix": matrix} | initial
