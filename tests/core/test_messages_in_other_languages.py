"""Issues, broken rules and results' messages follow the language, and files do not."""

import copy
import json
import random
import re
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest
from msgspec.structs import replace

from core.doctor import report
from core.evaluate import check, checked_result
from core.io.files import export_plan, read_project, write_project
from core.io.json_format import problem_from_json
from core.language import ENGLISH, in_language
from core.model import InputError, Project, Scenario, find_issues
from core.solvers.bounds.shortfalls import tells_of_shortfall
from core.solvers.processes.isolated_solve import solve_isolated
from core.solvers.settings import Settings
from core.solvers.solve import solve
from core.solvers.warm_up import ONE_ORDER
from tests.support.cases import job, shop, step
from tests.support.format_3_rules import FORMAT_3_RULES
from tests.support.pseudo_language import plain_words
from tests.support.random_plans import HOUR, valid_plans
from tests.support.strategies import random_shop
from tests.support.under_way import under_way

pytestmark = pytest.mark.usefixtures("pseudo_language")

FORMATS = Path(__file__).parents[1] / "data" / "formats"
CHOICES = re.compile(r"[a-z_]+(, [a-z_]+)+")  # The values that a key can have in a file.
SHORT_OF_BARS = shop([job("Ä", step("Ö", 1, consumes={"Ü": 2.5}))], [{"id": "Ö"}], materials=[{"id": "Ü"}])


def leaves(node, path=()):
    if not isinstance(node, dict | list):
        yield path, node
        return
    for key, item in node.items() if isinstance(node, dict) else enumerate(node):
        yield from leaves(item, (*path, key))


def with_value(data, path, value):
    data = copy.deepcopy(data)
    reduce(getitem, path[:-1], data)[path[-1]] = value
    return data


def problem_file(name):
    data = json.loads((FORMATS / name).read_text(encoding="utf-8"))
    return {key: value for key, value in data.items() if key != "project"}


def unquoted(text):
    """Names are in quotes, and nothing else in English is."""
    return "".join(text.split("'")[::2])


@pytest.mark.parametrize(("name", "least"), [("every-field-3.json", 60), ("mix-1.json", 20)])
def test_a_wrong_value_in_any_field_gets_an_issue_with_no_english(name, least):
    data, messages = problem_file(name), set()
    own = [value for _, value in leaves(data) if isinstance(value, str)]
    seen = set()
    for path, value in leaves(data):
        field = tuple(key for key in path if isinstance(key, str))
        if field in seen:
            continue
        seen.add(field)
        for wrong in ("", "Ø") if isinstance(value, str) else (-1, 0, 1e12):
            try:
                issues = find_issues(problem_from_json(with_value(data, path, wrong)))
            except InputError as error:  # The place of a fault in the file's form is made of its keys.
                for issue in error.issues:
                    text = CHOICES.sub("", unquoted(f"{issue.message} {issue.remedy}"))
                    assert not plain_words(text), issue
                continue
            messages.update(issue.message for issue in issues)
            for issue in issues:
                assert not plain_words(unquoted(issue.place)), issue
                assert not plain_words(str(issue), [*own, "e"]), issue  # As in 1e+12.
    assert len(messages) >= least


def spoiled(plan, problem, rng):
    rows, at = list(plan), rng.randrange(len(plan))
    row, shift = rows[at], rng.choice([-9, -2, -1, 1, 4, 30]) * HOUR
    rows[at : at + 1] = rng.choice(
        [
            [],
            [row, row],
            [replace(row, job="Ø")],
            [replace(row, machine=rng.choice([*problem.machine_by_id, "Ø"]))],
            [replace(row, with_=rng.choice([*problem.resource_by_id, None]))],
            [replace(row, setup_start=row.setup_start + shift)],
            [replace(row, end=row.end + shift)],
            *3
            * [
                [
                    replace(
                        row, setup_start=row.setup_start + shift, start=row.start + shift, end=row.end + shift
                    )
                ]
            ],
        ]
    )
    return tuple(rows)


def test_the_rules_that_spoiled_plans_break_have_no_english():
    rules = set()
    for seed in range(70):
        rng = random.Random(seed)
        problem = random_shop(
            seed, real=True, hard_limits=seed % 2, format_3=FORMAT_3_RULES if seed % 3 else ()
        )
        for result in valid_plans(problem, tries=3)[:1]:
            if seed % 4 == 0:
                problem = under_way(problem, result.operations, seed)
            for _ in range(12):
                for violation in check(problem, spoiled(result.operations, problem, rng)).violations:
                    rules.add(violation.rule)
                    assert not plain_words(unquoted(violation.message)), violation
    assert len(rules) >= 22


def saved_bytes(project, path):
    write_project(path, project)
    return path.read_bytes()


def broken_result():
    [result] = valid_plans(ONE_ORDER, tries=1)
    return checked_result(ONE_ORDER, [replace(row, end=row.end + HOUR) for row in result.operations])


def project_with_messages():
    planned = solve(ONE_ORDER, Settings(method="edd"))
    return Project(
        SHORT_OF_BARS,
        solve(SHORT_OF_BARS),
        (Scenario("Ø", ONE_ORDER, broken_result()), Scenario("Å", ONE_ORDER, replace(planned, seconds=0))),
    )


def test_a_project_is_saved_the_same_in_every_language(tmp_path):
    project = project_with_messages()
    assert not plain_words(project.result.message)
    with in_language(ENGLISH):
        english = saved_bytes(project_with_messages(), tmp_path / "english.json")
    assert b"not enough material" in english and b"but is given" in english
    assert saved_bytes(project, tmp_path / "other.json") == english


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_a_project_opens_in_the_language_of_whoever_opens_it(tmp_path, suffix):
    project, path = project_with_messages(), tmp_path / f"project{suffix}"
    write_project(path, project)
    opened = read_project(path)
    assert opened.scenarios[0].result.broken_rules == project.scenarios[0].result.broken_rules
    with in_language(ENGLISH):
        assert "but is given" in read_project(path).scenarios[0].result.broken_rules[0]
    if suffix == ".json":  # A workbook holds no result that has no plan.
        assert opened.result.message == project.result.message
        assert tells_of_shortfall(opened.result.message)


def test_an_exported_plan_names_its_broken_rules_in_english(tmp_path):
    export_plan(tmp_path / "plan.csv", ONE_ORDER, broken_result())
    assert "but is given" in (tmp_path / "plan.csv").read_text(encoding="utf-8-sig")


def test_a_failed_process_is_told_of_in_the_language_and_saved_in_english(tmp_path, monkeypatch):
    monkeypatch.setattr("sys.executable", "no-such-program")
    result = solve_isolated(ONE_ORDER, Settings(method="spt", iterations=1))
    assert result.has_plan and result.message and not plain_words(result.message)
    path = tmp_path / "project.json"
    assert b"without its own process. The process could not" in saved_bytes(Project(ONE_ORDER, result), path)
    assert read_project(path).result.message.split(".")[0] == result.message.split(".")[0]


def test_the_doctor_shows_its_findings_in_the_language_and_reports_in_english(monkeypatch, pseudo_catalogue):
    monkeypatch.setenv("LINEWRIGHT_HOME", str(pseudo_catalogue))  # For the child process.
    monkeypatch.setattr(report, "CHECKS", report.CHECKS[:1])
    [finding] = report.examine()
    assert not plain_words(f"{finding.text} {report.verdict([finding])}", ["numpy"])
    assert "OK      Child process: It starts and answers" in report.report([finding])
    assert report.report([finding]).endswith("Everything works on this computer.")
