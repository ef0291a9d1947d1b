"""Random shops of the shapes that have a fast path, with every feature that the path claims to handle."""

import random

from msgspec.structs import replace

from tests.support.cases import shop


def one_stage_makespan(rng):
    return _staged(rng, 1, most_width=4, idle=["allowed", "never"])


def one_stage_lateness(rng):
    goal = {
        rng.choice(["weighted_tardiness", "weighted_flow_time"]): 1,
        "changeover_time": rng.choice([0, 2]),
    }
    return _staged(rng, 1, most_width=3, idle=["allowed", "never"], objective=[goal])


def package_lines(rng):
    problem = _staged(
        rng, 1, 3, ["never"], objective=[{"package_spread": 1}], packages=[{"id": "K", "weight": 3}]
    )
    names = ["K", "L", *(rng.choice(["K", "L", None]) for _ in problem.jobs)]
    jobs = (*problem.jobs, replace(problem.jobs[0], id="Twin"))
    return replace(
        problem, jobs=tuple(replace(job, package=name) for job, name in zip(jobs, names, strict=False))
    )


def flow_line(rng):
    idle = [rng.choice(["allowed", "allowed", "not_between"])]
    return _staged(rng, rng.randint(2, 4), 1, idle, releases=rng.random() < 0.3, rules={"same_order": True})


def flow_line_lateness(rng):
    goal = {"weighted_tardiness": rng.randint(0, 2), "weighted_flow_time": rng.randint(0, 1)}
    objective = [goal if any(goal.values()) else {"weighted_tardiness": 1}]
    problem = _staged(
        rng, rng.randint(2, 4), 1, ["allowed"], True, rules={"same_order": True}, objective=objective
    )
    return replace(problem, changeovers=())


def no_wait_line(rng):
    goal = rng.choice(["makespan", "weighted_tardiness", "weighted_flow_time"])
    problem = _staged(rng, rng.randint(2, 4), 1, ["allowed"], waits=True, objective=[{goal: 1}])
    routes = (
        [replace(each, max_wait_after=each.wait_after) for each in job.operations] for job in problem.jobs
    )
    jobs = (replace(job, operations=tuple(route)) for job, route in zip(problem.jobs, routes, strict=True))
    return replace(problem, jobs=tuple(jobs))


def flexible_flow(rng):
    if rng.random() < 0.3:
        return _staged(rng, rng.randint(2, 4), 3, ["allowed"], are_alike=True)
    idle = rng.choice([["allowed"], ["allowed", "not_between"]])
    return _staged(rng, rng.randint(1, 4), 3, idle, releases=True, waits=True)


def job_shop(rng):
    machines = [f"M{number}" for number in range(rng.randint(2, 4))]
    most = rng.choice([1, 2])
    jobs = [
        {
            "id": f"J{number}",
            "release": rng.choice([0, 0, 5]),
            "operations": [
                _operation(rng, step, rng.sample(machines, rng.randint(1, most)), waits=True)
                for step in range(1 + (number + 1) % 3)
            ],
        }
        for number in range(rng.randint(3, 5))
    ]
    for job in jobs if rng.random() < 0.5 else ():  # An assembly shop.
        job["operations"] += [_operation(rng, step, rng.sample(machines, most)) for step in (3, 4)]
        names = [operation["id"] for operation in job["operations"]]
        for count, operation in enumerate(job["operations"]):
            operation.update(wait_after=0, after=rng.sample(names[:count], rng.randint(0, min(count, 3))))
    return shop(jobs, machines)


def blocking_shop(rng):
    machines = [f"M{number}" for number in range(rng.randint(2, 4))]
    has_waits = rng.random() < 0.5
    jobs = [
        {
            "id": f"J{number}",
            "release": rng.choice([0, 0, 5]),
            "operations": [
                _operation(rng, step, [machine], has_waits) | {"holds_machine": "until_start"}
                for step, machine in enumerate(rng.sample(machines, rng.randint(1, len(machines))))
            ],
        }
        for number in range(rng.randint(1, 6))
    ]
    return shop(jobs, machines, format=3)


def long_routes(seed, jobs=32, machines=32, most_options=1):
    """A job shop that is large enough for the relaxation, with releases, waits and an idle machine."""
    rng, names = random.Random(seed), [f"M{number}" for number in range(machines)]
    orders = [
        {
            "id": f"J{number}",
            "release": rng.choice([0, 0, 5]),
            "operations": [
                _operation(rng, step, sorted({name, *rng.sample(names, most_options - 1)}), waits=True)
                for step, name in enumerate(rng.sample(names, machines))
            ],
        }
        for number in range(jobs)
    ]
    return shop(orders, [*names, "Idle"])


SHAPES = {
    "LoadSearcher": one_stage_makespan,
    "LatenessSearcher": one_stage_lateness,
    "SpreadSearcher": package_lines,
    "FlowLineSearcher": flow_line,
    "FlowLatenessSearcher": flow_line_lateness,
    "NoWaitSearcher": no_wait_line,
    "FlexibleFlowSearcher": flexible_flow,
    "JobShopSearcher": job_shop,
    "BlockingSearcher": blocking_shop,
}


def shaped(name, seed):
    return SHAPES[name](random.Random(seed))


def _operation(rng, step, machines, waits=False, duration=None):
    options = [{"machine": machine, "duration": duration or rng.randint(1, 9)} for machine in machines]
    return {"id": f"op{step}", "options": options, "wait_after": rng.choice([0, 0, 2]) * waits}


def _staged(rng, count, most_width, idle, releases=False, waits=False, are_alike=False, **keys):
    stages = [[f"S{s}M{m}" for m in range(rng.randint(1, most_width))] for s in range(count)]
    machines = [{"id": name, "idle": rng.choice(idle)} for stage in stages for name in stage]
    jobs = [
        {
            "id": f"J{number}",
            "family": rng.choice("ABCD"),
            "due": rng.randint(2, 25),
            "weight": rng.randint(0, 4),
            "release": (rng.randint(0, 9) if number else 3) * releases,
            "operations": [
                _operation(rng, step, stage, duration=rng.randint(1, 9))
                if are_alike
                else _operation(rng, step, rng.sample(stage, rng.randint(1, len(stage))), waits)
                for step, stage in enumerate(stages)
            ],
        }
        for number in range(rng.randint(1, 6))
    ]
    tables = [
        {
            "machines": [machine["id"]],
            "families": list("ABC"),
            "matrix": [[rng.randint(0, 6) for _ in "ABC"] for _ in "ABC"],
            "initial": [rng.randint(0, 3) for _ in "ABC"],
        }
        for machine in machines
    ]
    return shop(jobs, machines, changeovers=[] if are_alike or rng.random() < 0.3 else tables, **keys)
