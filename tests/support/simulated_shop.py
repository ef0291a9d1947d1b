"""A small invented shop whose floor, order system and mishaps are drawn day by day."""

import random
from datetime import timedelta

from tests.support.cases import shop
from tests.support.strategies import CALENDARS

PRODUCTS = ("pin", "bracket", "shaft")


def _step(name, machines, per_unit, **keys):
    return {
        "id": name,
        "options": [{"machine": m, "duration": 0.5, "per_unit": per_unit} for m in machines],
    } | keys


def simulated_shop(has_real_rules):
    """With real rules it has stock, lots, overlap, branches, an oven, a supplier and named people."""

    def real(**keys):
        return keys if has_real_rules else {}

    mills = ("Mill 1", "Mill 2")
    machines = [
        {"id": "Saw", "calendar": "days"},
        *({"id": name, "calendar": "days", **real(one_of=["Ann", "Bo"])} for name in mills),
        {"id": "Oven", **real(batch_capacity=60)},
        {"id": "Plater", "calendar": "days", **real(unlimited=True)},
    ]
    cut = _step("cut", ["Saw"], 0.1, **real(consumes={"bar": 1}))
    products = [
        {"id": "pin", "operations": [cut | real(send_ahead=5), _step("mill", mills, 0.2)]},
        {
            "id": "bracket",
            "operations": [
                cut,
                _step("mill", mills, 0.1, **real(after=[])),
                _step("bake", ["Oven"], 0.05, **real(after=["cut", "mill"], family="hot")),
            ],
        },
        {"id": "shaft", "operations": [cut, _step("plate", ["Plater"], 0.3)], **real(lot_size=15)},
    ]
    table = {
        "families": list(PRODUCTS),
        "matrix": [[0, 0.5, 1], [0.25, 0, 0.5], [1, 0.75, 0]],
        "machines": ["Saw", *mills],
    }
    people = [{"id": name, "staffing": [{"calendar": "days"}]} for name in ("Ann", "Bo")]
    bar = {
        "id": "bar",
        "stock": 400,
        "lead_time": 48,
        "receipts": [{"at": 24 * 7 * week, "quantity": 120} for week in range(1, 8)],
    }
    return shop(
        [{"id": "first", "product": "pin", "quantity": 20}], machines, [{"weighted_tardiness": 1}],
        start="2027-01-04T06:00", calendars=CALENDARS, products=products, changeovers=[table],
        **real(resources=people, materials=[bar]),
    )  # fmt: skip


def shop_with_later_rules():
    """The same products, with yield, efficiency, parts, a mould, lines, a tank, a ban and cleaning."""
    mills, benches = ("Mill 1", "Mill 2"), ("Bench 1", "Bench 2")
    machines = [
        {"id": "Saw", "calendar": "days", "efficiency": 1.25, "cleaning": {"time": 1, "after_operations": 3}},
        *({"id": name, "calendar": "days", "line": name[-1]} for name in (*mills, *benches)),
        {"id": "Tank"},
    ]
    cycles = [{"machine": name, "per_cycle": 0.5, "cycle_size": 4, "setup": 1} for name in mills]
    routings = (
        [
            _step("cut", ["Saw"], 0.1),
            _step("mill", mills, 0.2, parts=2) | {"yield": 0.9},
            _step("pack", benches, 0.05),
        ],
        [
            {"id": "press", "options": cycles, "needs": {"Mould": 1}},
            _step("trim", benches, 0.1, same_line=True),
        ],
        [_step("soak", ["Tank"], 0.2, holds_machine="until_end"), _step("cut", ["Saw"], 0.1)],
    )
    ban = {"families": ["pin", "bracket"], "matrix": [[0, None], [0.5, 0]], "machines": ["Mill 1"]}
    return shop(
        [{"id": "first", "product": "pin", "quantity": 20}], machines, [{"weighted_tardiness": 1}],
        start="2027-01-04T06:00", calendars=CALENDARS, changeovers=[ban], format=3,
        products=[{"id": name, "operations": own} for name, own in zip(PRODUCTS, routings, strict=True)],
        resources=[{"id": "Mould", "mounted": True}],
    )  # fmt: skip


class World:
    def __init__(self, seed, problem):
        self.rng, self.start = random.Random(seed), problem.start
        self.listed, self.issued = {}, 0

    def change_orders(self, day):
        rng = self.rng
        for name in rng.sample(sorted(self.listed), min(len(self.listed), rng.randint(0, 2))):
            product, quantity, due = self.listed.pop(name)
            if rng.random() < 0.8:  # Otherwise it is cancelled.
                self.listed[name] = (
                    product,
                    quantity + rng.choice([0, 5]),
                    due + timedelta(rng.randint(-1, 2)),
                )
        for _ in range(rng.randint(1, 4)):
            self.issued += 1
            due = self.start.date() + timedelta(day + rng.randint(1, 6))
            self.listed[f"WO-{self.issued}"] = rng.choice(PRODUCTS), rng.randint(2, 8) * 5, due

    def close_orders(self, history):
        """The order system hears of finished work a day or two late."""
        for order in history.orders:
            if order.completion is not None and len(self.listed) > 1 and self.rng.random() < 0.6:
                self.listed.pop(order.job.id, None)

    def write_list(self, path):
        rows = (
            f"{name},{product},{quantity},{due}\n" for name, (product, quantity, due) in self.listed.items()
        )
        path.write_text(f"Order,Product,Quantity,Due date\n{''.join(rows)}", encoding="utf-8")
