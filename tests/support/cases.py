"""The proven cases and other sample files, for every test folder."""

import json
from pathlib import Path

from core.io.json_format import problem_from_json, result_from_json

DATA = Path(__file__).parents[1] / "data"
CASES = {p.stem: p for p in sorted(DATA.glob("cases/*/*.json")) if not p.name.endswith(".expected.json")}
REAL_CASES = [name for name, path in CASES.items() if path.parent.name == "real"]  # They need format 2.
SHOP_CASES = [name for name in CASES if name != "product-mix" and name not in REAL_CASES]
FORMAT_3_CASES = sorted(path.name.split(".")[0] for path in DATA.glob("format-3/*.expected.json"))


def case(name):
    """A case's problem and its expected result."""
    return _with_expected(CASES[name])


def wish_case(name):
    """A problem with one of the planner's wishes, and its optimum."""
    return _with_optimum(DATA / "wishes" / f"{name}.json")


def format_3_case(name):
    """A problem with one of the shop rules of format 3, and its optimum."""
    return _with_optimum(DATA / "format-3" / f"{name}.json")


def _with_optimum(path):
    problem = problem_from_json(json.loads(path.read_bytes()))
    expected = json.loads(path.with_suffix(".expected.json").read_bytes())
    return problem, tuple(expected["objective"])


def large(name):
    return problem_from_json(json.loads((DATA / "large" / f"{name}.json").read_bytes()))


def shop(jobs, machines=("M",), objective=({"makespan": 1},), **keys):
    """A problem in hours. A machine may be just its id; see `job` for short orders."""
    machines = [{"id": machine} if isinstance(machine, str) else machine for machine in machines]
    head = {"format": 2, "kind": "shop", "time_unit": "h"}
    return problem_from_json(head | {"machines": machines, "jobs": jobs, "objective": list(objective)} | keys)


def job(name, *steps, **keys):
    """An order whose operations op1, op2, … are each {machine: hours}, or a whole operation."""
    operations = [
        {"id": f"op{number}"}
        | (
            step
            if "options" in step
            else {"options": [{"machine": m, "duration": d} for m, d in step.items()]}
        )
        for number, step in enumerate(steps, 1)
    ]
    return {"id": name, "operations": operations} | keys


def works(name):
    """A plant that uses the rules of format 2, and a valid plan for it."""
    return _with_expected(DATA / "works" / f"{name}.json")


def step(machine, hours, **keys):
    """An operation for `job`, with one machine."""
    return {"options": [{"machine": machine, "duration": hours}]} | keys


def _with_expected(path):
    problem = problem_from_json(json.loads(path.read_bytes()))
    return problem, result_from_json(json.loads(path.with_suffix(".expected.json").read_bytes()), problem)


def work(machine, hours, **keys):
    """An operation for `job`, on one machine."""
    return {"options": [{"machine": machine, "duration": hours}]} | keys
