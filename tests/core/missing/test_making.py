import random

import pytest
from msgspec.structs import replace

from core.cli import run_command
from core.evaluate import check
from core.evaluate.layout import Layout
from core.evaluate.settled import Settled
from core.io.files import read_project, write_project
from core.io.making_words import summary_lines
from core.missing.feeders import Feed, Feeders
from core.missing.making import make_missing
from core.model import Fact, InputError, Project
from core.replan.progress import report_progress, set_now
from core.replan.stock_counts import stock_now
from core.solvers.settings import Settings
from core.solvers.solve import solve
from tests.support.busy_shops import H, day_shop
from tests.support.cases import job, shop, work
from tests.support.commands import json_of


def product(name, *operations, **keys):
    return {"id": name, "operations": job("", *operations)["operations"], **keys}


def order(name, of, quantity, **keys):
    return {"id": name, "product": of, "quantity": quantity, **keys}


BIKE = product("Bike", work("M", 2, consumes={"Wheel": 2}))
WHEEL = product("Wheel", work("N", 3, consumes={"Spoke": 10}))
WIRE = product("Cut wire", work("N", 1, produces={"Spoke": 25}))


def bikes(*orders, wheel=None, products=(BIKE, WHEEL, WIRE), build=shop):
    materials = [{"id": "Wheel", **(wheel or {})}, {"id": "Spoke"}]
    return build(list(orders), ("M", "N"), products=list(products), materials=materials)


def rows(making):
    return [(each.job.id, each.job.quantity, each.job.due and each.job.due / H) for each in making.orders]


def planned(problem):
    plan = solve(problem, Settings(method="edd")).operations
    assert check(problem, plan).is_valid
    return plan


def test_every_level_is_netted_and_dated_from_its_need():
    making = make_missing(bikes(order("A", "Bike", 5, due=20), wheel={"stock": 4}))
    assert rows(making) == [("Wheel-1", 6, 18), ("Spoke-1", 3, 15)]
    assert [(each.level, each.for_orders) for each in making.orders] == [(1, ("A",)), (2, ("Wheel-1",))]
    assert make_missing(making.problem).is_empty
    feeders = Feeders(Layout(making.problem, planned(making.problem)))
    assert feeders.of("A") == [Feed("Wheel-1", "A", "Wheel"), Feed("Spoke-1", "Wheel-1", "Spoke")]


def test_an_order_that_lives_on_stock_is_fed_only_by_those_that_it_follows():
    jobs = [job("A", work("M", 1, consumes={"Bar": 1}), after=["B"]), job("B", {"M": 1})]
    problem = shop(
        [*jobs, job("C", work("M", 1, produces={"Bar": 1}))], materials=[{"id": "Bar", "stock": 1}]
    )
    assert Feeders(Layout(problem, planned(problem))).orders_feeding("A") == ["B"]


def test_dates_go_back_over_the_weekend():
    # From Monday 07:00, two hours of work begin on Friday at 13:00.
    assert rows(make_missing(bikes(order("A", "Bike", 1, due=97), build=day_shop)))[0] == ("Wheel-1", 2, 31)


def test_a_late_receipt_serves_the_later_order():
    wheel = {"receipts": [{"at": 50, "quantity": 10}]}
    making = make_missing(bikes(order("A", "Bike", 3, due=20), order("B", "Bike", 5, due=90), wheel=wheel))
    assert (rows(making)[0], making.orders[0].for_orders) == (("Wheel-1", 6, 18), ("A",))


def test_needs_of_one_day_share_an_order_and_whole_lots_serve_the_next_days():
    dues = {"A": 10, "B": 20, "C": 40, "D": 70}
    orders = [order(name, "Bike", 2, due=due) for name, due in dues.items()]
    making = make_missing(bikes(*orders, products=(BIKE, WHEEL | {"lot_size": 6}, WIRE)))
    assert rows(making)[:2] == [("Wheel-1", 12, 8), ("Wheel-2", 6, 68)]


def test_yield_asks_for_more_of_the_level_below():
    wheel = product("Wheel", work("N", 3, consumes={"Spoke": 10}, **{"yield": 0.8}))
    making = make_missing(bikes(order("A", "Bike", 4), products=(BIKE, wheel, WIRE)))
    assert rows(making) == [("Wheel-1", 8, None), ("Spoke-1", 4, None)]


def test_orders_already_there_count_and_the_planner_is_told():
    making = make_missing(bikes(order("A", "Bike", 5), order("W", "Wheel", 7)), taken={"Wheel-1"})
    assert rows(making) == [("Wheel-2", 3, None), ("Spoke-1", 4, None)]
    assert summary_lines(making)[2].endswith("counted as making it: W.")


def test_finished_work_does_not_add_to_the_stock_afterwards():
    problem = set_now(bikes(order("A", "Bike", 5, due=6), order("W", "Wheel", 7)), 5 * H)
    making = make_missing(report_progress(problem, [Fact("W", "op1", "N", 0, 3 * H)]))
    assert rows(making)[0] == ("Wheel-1", 10, 5)
    assert stock_now(making.problem, Settled(making.problem))["Wheel"] == 0
    assert make_missing(making.problem).is_empty


def test_what_is_left_out_is_bought_or_still_short():
    problem = bikes(order("A", "Bike", 1), wheel={"lead_time": 5})
    bought, short = make_missing(problem, left_out=["Wheel"]), make_missing(problem, left_out=["Spoke"])
    assert (bought.is_empty, bought.to_buy, short.still_short) == (True, {"Wheel": 2}, {"Spoke": 20})


def chain(length, last_takes=None, amount=1, stock=0):
    takes = [{f"P{n + 1}": amount} for n in range(length - 1)] + [last_takes or {}]
    products = [product(f"P{n}", work("M", 1, consumes=each)) for n, each in enumerate(takes)]
    materials = [{"id": f"P{n}", "stock": stock if n == length - 1 else 0} for n in range(length)]
    return shop([job("A", work("M", 1, consumes={"P0": 1}))], products=products, materials=materials)


@pytest.mark.parametrize(
    ("problem", "text"),
    [
        (chain(3, {"P0": 1}), "circle: 'P0' → 'P1' → 'P2' → 'P0'"),
        (chain(3, {"P1": 2}), "circle: 'P1' → 'P2' → 'P1'"),
        (chain(2000), "more than 30 levels below 'P0'"),
        (chain(6, amount=1000), "'P4'.*more units"),
    ],
)
def test_nonsense_gets_an_error_that_names_the_place(problem, text):
    with pytest.raises(InputError, match=text):
        make_missing(problem)


def test_stock_breaks_a_circle():
    assert [each.material for each in make_missing(chain(3, {"P0": 1}, stock=1)).orders] == ["P0", "P1"]


@pytest.mark.parametrize("seed", range(25))
def test_random_bills_of_materials_can_be_planned_and_no_order_is_spare(seed):
    draw = random.Random(seed)
    names = [f"P{n}" for n in range(5)]
    products = []
    for at, name in enumerate(names):
        takes = {each: draw.choice([0.5, 1, 3, 1 / 3]) for each in names[at + 1 :] if draw.random() < 0.5}
        first = work("M", 1, consumes=takes, **{"yield": draw.choice([1, 0.9])})
        last = work("N", 1, produces=draw.choice([{}, {name: 1}, {name: 2.5}]))
        products.append(product(name, first, last, **draw.choice([{}, {}, {"lot_size": 20}])))
    draw.shuffle(products)
    materials = [{"id": name, "stock": draw.choice([0, 2.5])} for name in names]
    jobs = [
        job(f"O{n}", work("M", 1, consumes={draw.choice(names): 3}), quantity=n + 1, due=draw.randint(5, 99))
        for n in range(4)
    ]
    making = make_missing(shop(jobs, ("M", "N"), products=products, materials=materials))
    planned(making.problem)
    assert make_missing(making.problem).is_empty
    for new in making.orders:
        fewer = replace(making.problem, jobs=tuple(each for each in making.problem.jobs if each != new.job))
        assert not make_missing(fewer).is_empty


def test_the_command_adds_the_orders_only_to_its_output(tmp_path, capsys):
    problem = bikes(order("A", "Bike", 5, due=20))
    write_project(given := tmp_path / "shop.json", Project(problem))
    assert run_command(["solve", str(given), "--method", "edd"]) == 1
    assert "make-missing" in capsys.readouterr().err
    assert run_command(["make-missing", str(given), "--json", "-o", str(tmp_path / "new.json")]) == 0
    assert [(each["id"], each["due"]) for each in json_of(capsys)["orders"]] == [
        ("Wheel-1", 18),
        ("Spoke-1", 15),
    ]
    assert (read_project(given).problem, len(read_project(tmp_path / "new.json").problem.jobs)) == (
        problem,
        3,
    )
    assert run_command(["make-missing", str(given), "--do-not-make", "Spoke"]) == 1
    assert "still short, and cannot be bought: Spoke (100)" in capsys.readouterr().out
    assert run_command(["make-missing", str(given), "--do-not-make", "Spokes"]) == 2
