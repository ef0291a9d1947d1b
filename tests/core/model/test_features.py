from typing import get_args

import pytest
from msgspec import Struct
from msgspec.structs import replace

from core.io.json_format import problem_to_json
from core.model import features, option, progress, shop
from core.model.features import FEATURES, FORMAT_1_RULES, features_in, unhandled
from core.model.features.usage import declared_fields
from core.replan.why_no_plan.hard_limits import Kind
from tests.support.cases import REAL_CASES, SHOP_CASES, case, job
from tests.support.cases import shop as shop_of
from tests.support.format_3_rules import FORMAT_3_RULES
from tests.support.random_plans import valid_plans
from tests.support.strategies import random_shop
from tests.support.under_way import under_way

MODEL_FIELDS = {
    (name, field)
    for module in (shop, option, progress)
    for name, each in vars(module).items()
    if isinstance(each, type) and issubclass(each, Struct) and each.__module__ == module.__name__
    for field in each.__struct_fields__
}


def test_every_field_of_the_model_is_declared_exactly_once():
    texts = [features.BASICS, *(each.field_names for each in FEATURES)]
    declared = [(owner, field) for text in texts for owner, field, _ in declared_fields(text)]
    assert sorted(declared) == sorted(MODEL_FIELDS)


def test_every_kind_of_hard_limit_has_its_words_in_one_entry():
    assert sorted(each.limit.kind for each in FEATURES if each.limit) == sorted(get_args(Kind))


def fields_set_in(value):
    if isinstance(value, Struct):
        for owner, field, default in declared_fields(f"{type(value).__name__}.*"):
            if getattr(value, field) != default:
                yield owner, field
                yield from fields_set_in(getattr(value, field))
    elif isinstance(value, tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from fields_set_in(item)


def test_the_random_shops_draw_every_field_of_the_model():
    drawn = set()
    for seed in range(2000):
        rules = FORMAT_3_RULES if seed % 3 else ()
        problem = random_shop(seed, real=True, hard_limits=seed % 2, format_3=rules)
        drawn.update(fields_set_in(problem))
        for result in valid_plans(problem, tries=1):
            drawn.update(fields_set_in(under_way(problem, result.operations, seed, as_planned=False)))
        if drawn == MODEL_FIELDS:
            break
    assert MODEL_FIELDS - drawn == set()


@pytest.mark.parametrize("name", SHOP_CASES + REAL_CASES)
def test_a_problem_is_saved_in_the_lowest_format_that_holds_it(name):
    assert problem_to_json(case(name)[0])["format"] == (2 if name in REAL_CASES else 1)


def test_a_product_that_nobody_ordered_sets_the_format_but_is_no_rule():
    spare = {"id": "Spare", "lot_size": 5, "operations": job("", {"M": 1})["operations"]}
    problem = shop_of([job("A", {"M": 1})], products=[spare])
    assert (features_in(problem), problem_to_json(problem)["format"]) == ([], 2)
    ordered = replace(problem, jobs=(shop.Job("B", product="Spare"),))
    assert unhandled(ordered, FORMAT_1_RULES) == [features.LOTS]


def test_naming_the_operation_before_is_no_branch():
    def with_leaders(after):
        return shop_of([job("A", {"M": 1}, {"options": [{"machine": "M", "duration": 1}], "after": after})])

    assert features_in(with_leaders(["op1"])) == []
    assert features_in(with_leaders([])) == [features.BRANCHES]
