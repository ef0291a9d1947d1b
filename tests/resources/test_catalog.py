from itertools import pairwise

import pytest

from core.io.files import read_project, read_valid_project
from core.model import MixProblem
from core.solvers.published.methods import PUBLISHED_METHODS
from resources.catalog import EXAMPLES, TEMPLATES
from tests.support.papers import run_method

PATHS = {entry.key: entry.path for entry in (*EXAMPLES, *TEMPLATES)}


def test_the_catalog_lists_every_file():
    assert set(PATHS.values()) == set(EXAMPLES[0].path.parents[1].glob("[et]*/*.json"))


def test_the_empty_template_opens_unfinished():
    assert read_project(PATHS["empty"]).problem.jobs == ()


@pytest.mark.parametrize("key", sorted(PATHS.keys() - {"empty"}))
def test_each_is_valid_and_can_be_planned(key):
    problem = read_valid_project(PATHS[key]).problem
    assert problem.name
    assert isinstance(problem, MixProblem) or run_method(problem, "atcs").has_plan


@pytest.mark.parametrize(
    ("template", "example", "prefix"),
    [
        ("packages", "tile-factory", "packages-"),
        ("late-work", "print-shop", "latework-"),
        ("no-idle", "glass-fibre-plant", "noidle-"),
        ("product-mix", "pump-factory", "mix-"),
        ("operating-cost", "gear-shop", "cost-"),
    ],
)
def test_a_template_and_its_example_fit_their_papers_methods(template, example, prefix):
    methods = [method for method in PUBLISHED_METHODS if method.name.startswith(prefix)]
    problems = [read_valid_project(PATHS[key]).problem for key in (template, example)]
    assert methods
    assert [words for method in methods for problem in problems for words in method.lacks(problem)] == []


def planned_rows(key):
    return run_method(read_valid_project(PATHS[key]).problem, "edd").schedule


def test_the_moulding_shop_fits_lids_in_two_parts():
    fitting = [row for row in planned_rows("moulding-shop") if (row.job, row.operation) == ("WO-4107", "20")]
    assert sorted(row.part for row in fitting) == [1, 2]


def test_the_brewery_fills_no_tank_before_it_is_empty():
    rows = planned_rows("brewery")
    last_end = {row.job: row.end for row in sorted(rows, key=lambda row: row.end)}
    in_tanks = [row for row in rows if row.machine.startswith(("Fermenter", "Bright tank"))]
    in_turn = sorted(in_tanks, key=lambda row: (row.machine, row.start))
    refills = [(old, new) for old, new in pairwise(in_turn) if old.machine == new.machine]
    assert refills
    assert all(new.setup_start >= last_end[old.job] for old, new in refills)
