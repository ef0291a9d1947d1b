"""A project in which every field of the model has a value of its own somewhere.

`python -m tests.support.every_field` writes the samples of the newest format, while that is not yet released.
"""

from copy import deepcopy

from msgspec.structs import replace

from core.io.files import write_project
from core.io.json_format import project_from_json
from core.model import Result
from tests.support.cases import DATA

_WEEK = ["mon", "tue", "wed", "thu", "fri"]
_CUT = {
    "id": "cut", "name": "Cut to length", "wait_after": 5, "max_wait_after": 6000, "send_ahead": 2,
    "needs": {"crew": 0.5}, "consumes": {"Bar": 1.125}, "family": "die 7", "attributes": {"gauge": 1.5},
    "extra": {"Setup": "by hand", "Material": "S235"},
    "options": [
        {"machine": "Saw", "duration": 10, "per_unit": 1.5, "setup": 15, "cost_rate": 2},
        {"machine": "Mill", "duration": 30, "skips": ["trim"]},
    ],
}  # fmt: skip
_ROUTING = [
    _CUT,
    {"id": "trim", "pausable": False, "one_of": [], "options": [{"machine": "Mill", "duration": 5}]},
    {"id": "bracket", "after": [], "one_of": ["Ann"], "send_ahead_share": 0.25,
     "options": [{"machine": "Mill", "duration": 20}]},
    {"id": "bake", "after": ["trim", "bracket"], "load": 2, "options": [{"machine": "Oven", "duration": 60}]},
    {"id": "plate", "produces": {"Frame": 1}, "options": [{"machine": "Plater", "duration": 600}]},
]  # fmt: skip
_ROW = {
    "job": "A", "operation": "cut", "machine": "Saw", "setup_start": 0, "setup_end": 25, "start": 30,
    "lot": 1, "with": "Ann",
}  # fmt: skip
_PAST = {
    "job": "Old",
    "operation": "cut",
    "machine": "Saw",
    "setup_start": 1,
    "start": 2,
    "end": 3,
    "with": "Ann",
}
_FORMAT_2 = {  # As released: new keys go into `_format_3`.
    "format": 2, "kind": "shop", "name": "Every field", "time_unit": "min", "start": "2027-03-01T06:00",
    "calendars": [
        {"id": "days", "shifts": [{"days": _WEEK, "from": "06:00", "to": "22:00"}], "closed": ["2027-03-26"]},
        {"id": "early", "shifts": [{"from": "06:00", "to": "14:00"}]},
    ],
    "machines": [
        {"id": "Saw", "group": "Cutting", "calendar": "days", "downtime": [[3000, 3060]],
         "overtime": [[960, 1020]], "cost_rate": 1, "changeover_needs_job": True, "initial_family": "red",
         "needs": {"crew": 1}, "one_of": ["Ann", "Jig"], "changeover_needs": {"setters": 1},
         "initial_attributes": {"colour": "white"}, "changeover_parts": "longest", "extra": {"Batch": "no"}},
        {"id": "Mill", "idle": "not_between", "changeover_pausable": False},
        {"id": "Oven", "batch_capacity": 40.5},
        {"id": "Plater", "unlimited": True},
    ],
    "resources": [
        {"id": "crew", "absences": [{"from": 1440, "to": 2520, "units": 1}, {"from": 9000, "to": 9060}],
         "staffing": [{"calendar": "early", "capacity": 3}, {"calendar": "early", "overtime": [[480, 540]]},
                      {"capacity": 2, "overtime": [[600, 660]]}]},
        {"id": "setters", "capacity": 2}, {"id": "Ann"}, {"id": "Jig"},
    ],
    "materials": [
        {"id": "Bar", "stock": 50, "lead_time": 4320, "receipts": [{"at": 2880, "quantity": 20.5}]},
        {"id": "Frame"},
    ],
    "products": [
        {"id": "P", "family": "red", "lot_size": 6, "attributes": {"colour": "rose", "width": 120},
         "extra": {"Lot size": "pallet"}, "operations": _ROUTING},
    ],
    "jobs": [
        {"id": "A", "product": "P", "quantity": 10, "lot_size": 5, "due": "2027-03-05", "weight": 2,
         "package": "K", "attributes": {"colour": "white"}, "not_before": {"bake": 240},
         "pins": {"bracket": {"machine": "Mill", "start": 120}}, "extra": {"Lot": "L-7", "Lot size": 3},
         "lot_pins": [{"operation": "cut", "lot": 2, "machine": "Saw", "start": 90}]},
        {"id": "B", "family": "white", "release": 60, "deadline": 20000, "after": ["A"],
         "operations": [{"id": "10", "consumes": {"Frame": 2},
                         "options": [{"machine": "Mill", "duration": 9}]}]},
    ],
    "packages": [{"id": "K", "weight": 3}],
    "changeovers": [
        {"machines": ["Saw"], "families": ["red", "die 7"], "matrix": [[0, 10], [20, 0]], "initial": [5, 0]}
    ],
    "attribute_changeovers": [
        {"attribute": "colour", "machines": ["Saw"], "values": ["white", "rose"], "matrix": [[0, 5], [25, 0]],
         "initial": 4},
        {"attribute": "colour", "time": 7},
        {"attribute": "width", "up": 3, "down": 0},
        {"attribute": "gauge", "values": [1.5, 2, "2"], "matrix": [[0, 1, 2], [3, 0, 4], [5, 6, 0]]},
    ],
    "rules": {"max_makespan": 30000, "same_order": True, "fifo": True},
    "objective": [{"weighted_tardiness": 1}, {"changeover_time": 2}],
    "previous": [_ROW | {"end": 48}],
    "progress": {"now": 60, "frozen_until": 80, "facts": [
        _ROW | {"end": 48},
        {"job": "A", "operation": "trim", "machine": "Mill", "lot": 1, "start": 56, "remaining_quantity": 2,
         "reported_at": 58},
    ]},
    "project": {
        "recipe": {"files": ["orders.xlsx"]},
        "published": {"at": 10, "operations": [_ROW | {"end": 48}]},
        "history": {
            "orders": [{"job": {"id": "Old", "product": "P", "due": 5}, "retired_at": 9, "completion": 3,
                        "facts": [_PAST], "planned": [_PAST]}],
            "planned": [_ROW | {"end": 47}],
            "spent": [{"kind": "downtime", "subject": "Saw", "begin": 1, "end": 2, "detail": "oil"}],
        },
        "shown_rules": ["lots"],
    },
}  # fmt: skip


def _format_3():
    data = deepcopy(_FORMAT_2) | {"format": 3}
    machines = {machine["id"]: machine for machine in data["machines"]}

    data["variation"] = 0.15
    machines["Plater"] |= {"variation": 0.325, "extra": {"Variation": "zinc"}}
    machines["Oven"]["variation"] = 0

    machines["Saw"]["sequence"] = [{"job": "A", "operation": "cut", "lot": 2}]
    machines["Oven"]["sequence"] = [{"job": "A", "operation": "bake"}]
    data["rules"]["margin_days"] = 1.5
    data["objective"].append({"weighted_time_in_shop": 1})

    rest = {"job": "A", "operation": "cut", "machine": "Saw", "lot": 2}
    data["progress"]["facts"][1] |= {"assumed": "start", "quantity": 4, "expected_end": 70}
    data["progress"] |= {
        "part_runs": [rest | {"start": 49, "end": 55, "quantity": 2, "scrapped": 1}],
        "set_ups": [{"machine": "Saw", "operation": "cut", "at": 1}],
        "write_offs": [{"material": "Frame", "quantity": 2}],
        "lapses": [{"rule": "deadline", "job": "A", "operation": "cut", "lot": 2, "until": 40000}],
    }
    _add_shop_rules(data, machines)
    held = {"job": {"id": "Held", "product": "P"}, "retired_at": 9, "reason": "held_by_planner"}
    data["project"]["history"]["orders"][0]["assumed"] = "all"
    data["project"]["history"]["orders"].append(
        held | {"part_runs": [_PAST | {"job": "Held", "quantity": 1}]}
    )

    return data


def _add_shop_rules(data, machines):
    """Beside the planner's own columns of the same names."""
    cleaning = {"time": 45, "after_operations": 4, "after_work": 600, "operations_since": 1, "work_since": 30}
    machines["Press"] = {"id": "Press", "efficiency": 1.25, "line": "East", "cleaning": cleaning}
    machines["Packer"] = {"id": "Packer", "line": "East", "extra": {"Line": "blue", "Efficiency": "poor"}}
    data["machines"] = list(machines.values())
    data["resources"].append({"id": "Mould", "mounted": True})
    mould = {
        "id": "mould", "yield": 0.95, "parts": 2, "needs": {"Mould": 1}, "holds_machine": "until_start",
        "extra": {"Yield": "good", "Parts": "cap, seal"},
        "options": [{"machine": "Press", "per_cycle": 0.5, "cycle_size": 8}],
    }  # fmt: skip
    pack = {"id": "pack", "same_line": True, "options": [{"machine": "Packer", "per_unit": 0.01}]}
    order = {
        "id": "C", "quantity": 1000, "lot_size": 600, "operations": [mould, pack],
        "splits": [{"operation": "pack", "lot": 2, "quantities": [298.875, 101.125]}],
        "lot_pins": [{"operation": "mould", "lot": 1, "part": 2, "machine": "Press"}],
    }  # fmt: skip
    data["jobs"].append(order)
    machines["Packer"]["sequence"] = [{"job": "C", "operation": "pack", "lot": 2, "part": 1}]
    data["changeovers"][0]["matrix"][1][0] = data["attribute_changeovers"][3]["matrix"][2][0] = None
    part = {"job": "C", "operation": "mould", "lot": 1, "part": 1}
    data["progress"]["facts"].append(part | {"machine": "Press", "start": 5, "end": 25})
    data["progress"]["lapses"].append(part | {"rule": "hold"})
    data["progress"]["set_ups"].append({"machine": "Press", "at": 2, "operations_since": 2, "work_since": 40})
    data["progress"]["mounts"] = [{"resource": "Mould", "machine": "Press", "at": 2}]


def every_field_project(version=3):
    return project_from_json(_format_3() if version == 3 else _FORMAT_2)


def with_previous_as_plan(project):
    """The plan is incomplete, and unchecked."""
    return replace(project, result=Result(time_unit="min", operations=project.problem.previous))


if __name__ == "__main__":
    for suffix in (".json", ".xlsx"):
        write_project(DATA / "formats" / f"every-field-3{suffix}", every_field_project())
