"""Split on the chart, and a change to a routing's parts."""

import pytest
from msgspec.structs import replace

from core.editing.splitting import parts_of, split, unsplit
from core.model import Fact, InputError, Progress, find_issues
from core.model.pieces import piece_number
from core.model.sequences import sequences
from tests.support.cases import shop

WHOLE = ("A", "10", None)


def milling(parts=1, queue=(), **keys):
    options = [{"machine": name, "per_unit": 1} for name in "MN"]
    product = {"id": "P", "operations": [{"id": "10", "options": options, "parts": parts}]}
    jobs = [{"id": "A", "product": "P", "quantity": 10} | keys, {"id": "B", "product": "P", "quantity": 4}]
    return shop(jobs, [{"id": "M", "sequence": list(queue)}, "N"], products=[product])


def part(number, lot=None):
    return "A", "10", piece_number(lot, number)


def sizes(problem, order="A"):
    assert find_issues(problem) == []
    return [step.quantity for step in problem.steps[order]]


def running(problem, key):
    return replace(problem, progress=Progress(3600, (Fact(*key[:2], "M", 0, lot=key[2]),)))


def test_the_first_part_keeps_the_pin_and_the_queue_and_joining_undoes_it():
    problem = milling(queue=[{"job": "A", "operation": "10"}], pins={"10": {"machine": "M", "start": 2}})
    parted = split(problem, WHOLE, (7, 3))
    assert (sizes(parted), sizes(parted, "B"), sequences(parted)) == ([7, 3], [4], {"M": [part(1)]})
    assert [step.pin for step in parts_of(parted, WHOLE)] == [problem.jobs[0].pins["10"], None]
    assert unsplit(parted, part(1)) == problem


def test_a_part_is_split_again_while_another_is_running():
    problem = running(milling(parts=2), part(2))
    assert sizes(split(problem, part(1), (4, 1))) == [4, 5, 1]
    for attempt in (lambda: split(problem, part(2), (4, 1)), lambda: unsplit(problem, part(1))):
        with pytest.raises(InputError, match="begun"):
            attempt()


def test_one_lot_is_split_and_one_order_is_joined():
    assert sizes(split(milling(lot_size=6), ("A", "10", 2), (1, 3))) == [6, 1, 3]
    joined = unsplit(milling(parts=2), part(2))
    assert (sizes(joined), sizes(joined, "B")) == ([10], [2, 2])


@pytest.mark.parametrize(("quantities", "words"), [((7, 4), "add up to 11"), ((10, 0), "above 0")])
def test_quantities_that_do_not_fit_are_refused(quantities, words):
    with pytest.raises(InputError, match=words):
        split(milling(), WHOLE, quantities)
