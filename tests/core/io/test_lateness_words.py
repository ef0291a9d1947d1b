from core.io.lateness_words import one_unit, part_rows, part_table, verdict
from core.replan.why_late.explanation import Explanation, Part
from tests.support.cases import job, shop

H = 3600


def test_the_longest_wait_is_named_in_the_unit_of_the_parts():
    problem = shop([job("A", {"M": 60})], time_unit="min")
    parts = (
        Part("machine", 6 * H, (("B", 3 * H), ("C", 3 * H))),
        Part("resource", 4 * H, (("D", 4 * H),)),
        Part("work", H),
    )
    explanation = Explanation("A", completion=11 * H, due=2 * H, parts=parts, chain=(), in_empty_shop=H)
    assert "It waits longest behind D, for 4.0 h." in verdict(problem, explanation)
    assert part_rows(problem, explanation)[1][2] == "behind D (4.0 h)"


def test_a_material_is_named_before_the_order_that_makes_it():
    parts = (Part("material", 6 * H, (("B", 6 * H),), (("hub", 6 * H),)), Part("work", H))
    explanation = Explanation("A", completion=7 * H, due=2 * H, parts=parts, chain=(), in_empty_shop=H)
    problem = shop([job("A", {"M": 1})])
    assert "It waits longest for the material hub, for 6 h." in verdict(problem, explanation)
    assert part_rows(problem, explanation)[0] == ("6 h", "Waiting for material", "hub; made by B (6 h)")


def test_the_table_leaves_out_the_days_that_were_past():
    parts = (Part("release", 50 * H), Part("not_begun", 22 * H), Part("work", H))
    explanation = Explanation("A", 73 * H, None, parts, (), 73 * H, since=72 * H)
    rows = part_rows(shop([job("A", {"M": 1})], start="2027-01-04T06:00"), explanation)
    assert rows == [("1 h", "Its own work", ""), ("1 h", "In all, from Thu 7 Jan 06:00", "")]


def test_the_window_gives_the_lateness_and_its_parts_in_one_unit():
    problem = shop([job("A", {"M": 1})], time_unit="min", start="2027-01-04T06:00")
    explanation = Explanation("A", 12 * 3600, 11 * 3600, (Part("work", 12 * 3600),), (), 0)
    length = one_unit(problem, explanation)
    assert verdict(problem, explanation, length)[0].endswith(", 1.0 h late.")
    assert part_table(problem, explanation, length)[0].duration == "12.0 h"
