"""Mixes the rules of formats 2 and 3 into a random shop, a few at a time."""


def with_real_rules(data, rng, calendars, hard):
    """Without `hard`, none is drawn that could leave the shop with no plan."""
    shop = RandomShop(data, rng, calendars, hard)
    draws = [draw for draw in DRAWS if hard or draw not in (_max_waits, _locked_queues)]
    for draw in sorted(rng.sample(draws, rng.randint(1, 5)), key=DRAWS.index):
        draw(shop)
    return data | {"format": 3}


class RandomShop:
    def __init__(self, data, rng, calendars, hard):
        self.data, self.rng, self.calendars, self.hard = data, rng, calendars, hard
        self.machines, self.jobs = data["machines"], data["jobs"]
        self.owners = [*data["products"], *(job for job in self.jobs if "operations" in job)]
        self.operations = [each for owner in self.owners for each in owner["operations"]]
        self.grain = rng.choice([1, 1, 1, 0.25])  # Finer than any other time, so that the tick must follow.

    def some(self, items, chance=0.5):
        return [item for item in items if self.rng.random() < chance]

    def at_least_one(self, items, chance=0.5):
        return self.some(items, chance) or self.rng.sample(items, min(1, len(items)))

    def hours(self, least, most):
        return self.rng.randint(least, most) * self.grain

    def routing_of(self, job):
        return job.get("operations") or self.data["products"][0]["operations"]

    def resource(self, name):
        """With or without shifts of its own."""
        rng, resource = self.rng, {"id": name, "capacity": self.rng.randint(1, 2)}
        if rng.random() < 0.6:
            self.data |= {"start": "2027-01-04T06:00", "calendars": self.calendars}
            staffing = [
                {"calendar": each, "capacity": rng.randint(1, 2)} for each in ("days", "nights", None)
            ]
            staffing[0] |= {"overtime": [[16, 18]]} if rng.random() < 0.3 else {}
            begin = self.hours(0, 12)
            absence = {"from": begin, "to": begin + self.hours(1, 6), "units": rng.choice([None, 1])}
            resource = {
                "id": name,
                "staffing": staffing[: rng.randint(1, 3)],
                "absences": self.some([absence]),
            }
        self.data["resources"].append(resource)
        return name


def _labels(shop):
    for each in shop.some([*shop.machines, *shop.owners, *shop.jobs, *shop.operations], 0.3):
        each["extra"] = {"Note": shop.rng.choice(["rush", 4.5, True])}
    for operation in shop.some(shop.operations):
        operation["name"] = "Deburr"
    shop.machines[0]["group"] = "Hall 1"
    shop.data["name"], shop.data["rules"]["margin_days"] = "Works", 0.25
    shop.data["variation"], shop.machines[0]["variation"] = 0.1, 0.25


def _branches(shop):
    for owner in shop.owners:
        names = [each["id"] for each in owner["operations"]]
        for index, operation in shop.some(list(enumerate(owner["operations"]))[1:], 0.7):
            operation["after"] = shop.some(names[:index], 0.6)


def _overlap(shop):
    for operation in shop.some(shop.operations, 0.6):
        operation |= shop.rng.choice([{"send_ahead": shop.rng.choice([1, 1, 3])}, {"send_ahead_share": 0.5}])
    for option in shop.some([option for each in shop.operations for option in each["options"]], 0.6):
        option |= {"duration": shop.rng.randint(0, 2), "per_unit": shop.hours(1, 2)}


def _max_waits(shop):
    for operation in shop.some(shop.operations):
        operation["max_wait_after"] = operation.get("wait_after", 0) + shop.rng.choice([0, shop.hours(1, 4)])


def _earliest_starts(shop):
    for job in shop.some(shop.jobs):
        job["not_before"] = {shop.rng.choice(shop.routing_of(job))["id"]: shop.hours(1, 12)}


def _lots(shop):
    for owner in shop.some([shop.data["products"][0], *shop.jobs[:2]], 0.6):
        owner["lot_size"] = shop.rng.choice([1, 1, 1.5, 2])
    for job in shop.some([job for job in shop.jobs if job.get("lot_size", 2) < 2], 0.3):
        operation = shop.routing_of(job)[0]
        start = {"start": shop.hours(8, 20)} if shop.hard and shop.rng.random() < 0.5 else {}
        job["lot_pins"] = [
            {"operation": operation["id"], "lot": 2, "machine": operation["options"][0]["machine"]} | start
        ]


def _outside_work(shop):
    shop.rng.choice(shop.machines).update(unlimited=True, idle="allowed")


def _batches(shop):
    for machine in shop.some([each for each in shop.machines if "unlimited" not in each], 0.7):
        machine["batch_capacity"] = shop.rng.choice([4, 4, 6])
    for operation in shop.operations:
        operation |= {
            "load": shop.rng.choice([1, 1, 0.5, 2]),
            "family": shop.rng.choice(["A", "A", "B", None]),
        }


def _setups(shop):
    for operation in shop.operations:
        operation.setdefault("family", shop.rng.choice(["A", "B", None]))
        for option in shop.some(operation["options"], 0.7):
            option["setup"] = shop.hours(1, 3)
    for machine in shop.some(shop.machines, 0.3):
        machine["changeover_parts"] = "longest"


def _attributes(shop):
    rng = shop.rng

    def values():
        return dict(
            shop.some([("colour", rng.choice(["red", "blue", "tan"])), ("width", rng.randint(1, 3))], 0.7)
        )

    for each in shop.some([*shop.data["products"], *shop.jobs, *shop.operations], 0.6):
        each["attributes"] = values()
    for machine in shop.some(shop.machines, 0.4):
        machine |= {"initial_attributes": values(), "changeover_parts": rng.choice(["sum", "longest"])}
    rules = [
        {"attribute": "colour", "time": shop.hours(1, 2), "machines": [shop.machines[0]["id"]]},
        {"attribute": "width", "up": shop.hours(0, 1), "down": shop.hours(1, 3), "initial": shop.hours(0, 2)},
        {
            "attribute": "colour",
            "values": ["red", "blue"],
            "matrix": [[0, shop.hours(1, 3)], [1, 0]],
            "initial": 1,
        },
    ]
    shop.data["attribute_changeovers"] = shop.some(rules, 0.7)


def _setters(shop):
    setter = shop.resource("setters")
    for machine in shop.some([each for each in shop.machines if "unlimited" not in each], 0.8):
        machine["changeover_needs"] = {setter: 1}
    for option in shop.some([option for each in shop.operations for option in each["options"]]):
        option.setdefault("setup", shop.hours(1, 2))


def _unbroken_changeovers(shop):
    for machine in shop.some(shop.machines, 0.7):
        begin = shop.rng.randint(2, 9)
        machine |= {"changeover_pausable": False, "downtime": [[begin, begin + 1]]}


def _operators(shop):
    operators = shop.resource("operators")
    for each in shop.some(shop.machines, 0.7) + shop.some(shop.operations, 0.15):
        each["needs"] = each.get("needs", {}) | {operators: shop.rng.choice([0.5, 0.5, 1])}


def _skills(shop):
    people = [shop.resource("welder A"), shop.resource("welder B")]
    for each in shop.some(shop.machines, 0.6) + shop.some(shop.operations, 0.2):
        each["one_of"] = shop.rng.sample(
            people, shop.rng.choice([1, 2, 2] if "cost_rate" in each else [0, 1, 2])
        )


def _materials(shop):
    rng, can_run_out = shop.rng, shop.hard and shop.rng.random() < 0.6
    receipts = [{"at": shop.hours(3, 14), "quantity": rng.randint(2, 12)}]
    shop.data["materials"] = [
        {"id": "bar", "stock": rng.randint(0, 6), "receipts": receipts, "lead_time": shop.hours(8, 30)},
        {"id": "part", "stock": rng.randint(1, 4), "lead_time": None if can_run_out else shop.hours(10, 40)},
    ]
    for operation in shop.some(shop.operations, 0.6):
        uses = [
            {"consumes": {"bar": rng.choice([1, 1.5])}},
            {"consumes": {"part": 1}},
            {"produces": {"part": 2}},
        ]
        operation |= rng.choice(uses)


def _locked_queues(shop):
    """Mostly first operations, which seldom leave a shop with no plan."""
    for job in shop.rng.sample(shop.jobs, shop.rng.randint(1, min(3, len(shop.jobs)))):
        routing = shop.routing_of(job)
        operation = shop.rng.choice([routing[0], *routing])
        name = shop.rng.choice(operation["options"])["machine"]
        machine = next(each for each in shop.machines if each["id"] == name)
        if not (machine.get("unlimited") or job.get("pins") or job.get("lot_pins")):
            lot = {"lot": 1} if job.get("lot_size") and shop.rng.random() < 0.5 else {}
            machine.setdefault("sequence", []).append({"job": job["id"], "operation": operation["id"]} | lot)


def _time_in_shop(shop):
    levels, level = shop.data["objective"], {"weighted_time_in_shop": shop.rng.choice([1, 0.5])}
    if shop.rng.random() < 0.3:
        levels[-1] |= level
    else:
        levels.insert(shop.rng.choice([0, 1, 1]), level)


DRAWS = [
    _labels, _branches, _overlap, _max_waits, _earliest_starts, _lots, _outside_work, _batches, _setups,
    _attributes, _setters, _unbroken_changeovers, _operators, _skills, _materials,
    _locked_queues, _time_in_shop,
]  # fmt: skip
