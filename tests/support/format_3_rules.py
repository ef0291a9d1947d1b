"""Mixes the shop rules of format 3 into a random shop that already has older ones."""

from tests.support.real_rules import RandomShop


def with_format_3_rules(data, rng, calendars, hard, names):
    """One to three of those named. Without `hard`, none is drawn that could leave the shop with no plan."""
    shop = RandomShop(data, rng, calendars, hard)
    chosen = rng.sample(names, rng.randint(1, min(3, len(names))))
    for name in sorted(chosen, key=FORMAT_3_RULES.index):
        _DRAWS[name](shop)
    return data | {"format": 3}


def _options(shop):
    return [option for operation in shop.operations for option in operation["options"]]


def _efficiency(shop):
    for machine in shop.at_least_one(shop.machines, 0.6):
        machine["efficiency"] = shop.rng.choice([0.5, 0.8, 2])


def _yield(shop):
    for operation in shop.at_least_one(shop.operations, 0.4):
        operation["yield"] = shop.rng.choice([0.5, 0.8, 0.9])
        for option in shop.some(operation["options"], 0.7):
            option["per_unit"] = 0.5
    for machine in shop.machines:
        if "batch_capacity" in machine:
            machine["batch_capacity"] *= 2


def _cycles(shop):
    for option in shop.at_least_one(_options(shop), 0.5):
        option |= {"per_cycle": shop.hours(1, 2), "cycle_size": shop.rng.choice([1, 1.5, 4])}
        option["duration"] = shop.rng.randint(0, 1)


def _parts(shop):
    def may_be_split(routing):
        skips = [(each["id"], o["skips"]) for each in routing for o in each["options"] if o.get("skips")]
        barred = {name for own, skipped in skips for name in (own, *skipped)}
        return [each for each in routing if each["id"] not in barred]

    for job in shop.jobs:
        job.pop("lot_pins", None)
    for owner in shop.at_least_one(shop.owners, 0.4):
        for operation in shop.at_least_one(may_be_split(owner["operations"]), 0.2):
            operation["parts"] = shop.rng.choice([2, 2, 3])
    for job in shop.some(shop.jobs, 0.25):
        for operation in may_be_split(shop.routing_of(job))[-1:]:
            lot = {"lot": 1} if job.get("lot_size") and shop.rng.random() < 0.5 else {}
            job["splits"] = [{"operation": operation["id"], "quantities": [1.5, 0.5]} | lot]


def _mounted_tools(shop):
    ovens = {machine["id"] for machine in shop.machines if "batch_capacity" in machine}
    plain = [each for each in shop.operations if all(o["machine"] not in ovens for o in each["options"])]
    shop.data["resources"] += [{"id": "mould", "mounted": True}, {"id": "die", "mounted": True}]
    for operation in shop.at_least_one(plain, 0.7):
        operation["family"] = shop.rng.choice(["A", "A", "A", "B"])
        if shop.rng.random() < 0.2:
            operation["one_of"] = ["die", "mould"]
        else:
            operation["needs"] = operation.get("needs", {}) | {shop.rng.choice(["mould", "mould", "die"]): 1}
        for option in shop.some(operation["options"], 0.9):
            option["setup"] = shop.hours(1, 3)


def _forbidden_changeovers(shop):
    """Without `hard` the ban is on a family that no order has, so that only its reading is tried."""
    rng, tables = shop.rng, shop.data["changeovers"]
    if not shop.hard:
        tables.append({"families": ["A", "unused"], "matrix": [[0, None], [None, 0]]})
        return
    if not tables:
        tables.append({"families": list("ABC"), "matrix": [[0, 1, 2], [2, 0, 1], [1, 1, 0]]})
    matrices = [
        each["matrix"] for each in (*tables, *shop.data.get("attribute_changeovers", ())) if "matrix" in each
    ]
    for matrix in shop.at_least_one(matrices, 0.7):
        before, after = rng.sample(range(len(matrix)), 2)
        matrix[before][before if rng.random() < 0.1 else after] = None


def _same_line(shop):
    """Without `hard` all machines are on one line."""
    for machine in shop.some(shop.machines, 0.9 if shop.hard else 1):
        machine["line"] = machine["id"][-1] if shop.hard else "1"
    for operation in shop.at_least_one(shop.operations, 0.5):
        operation["same_line"] = True


def _held_machines(shop):
    """Without `hard`, only a routing's last operation holds its machine, and so for nothing."""
    lasts = [owner["operations"][-1] for owner in shop.owners]
    holders = shop.at_least_one(shop.operations if shop.hard else lasts, 0.5)
    for operation in holders:
        operation["holds_machine"] = shop.rng.choice(["until_start", "until_start", "until_end"])
    held = {option["machine"] for operation in holders for option in operation["options"]}
    for machine in shop.machines:
        if machine["id"] in held:
            machine.pop("idle", None)


def _cleaning(shop):
    rng = shop.rng
    for machine in shop.at_least_one([each for each in shop.machines if "unlimited" not in each], 0.7):
        limits = [("after_operations", rng.randint(1, 3)), ("after_work", rng.randint(3, 9))]
        counts = shop.some([("operations_since", 1), ("work_since", shop.hours(1, 4))], 0.25)
        machine["cleaning"] = {"time": shop.hours(1, 4)} | dict(shop.at_least_one(limits, 0.4) + counts)


_DRAWS = {
    "efficiency": _efficiency, "yield": _yield, "cycles": _cycles, "parts": _parts,
    "mounted": _mounted_tools, "forbidden": _forbidden_changeovers, "same_line": _same_line,
    "holds": _held_machines, "cleaning": _cleaning,
}  # fmt: skip
FORMAT_3_RULES = list(_DRAWS)
REWRITTEN_RULES = FORMAT_3_RULES[:4]
