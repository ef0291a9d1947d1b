"""The order list for the ERP system, and the page for a shared drive."""

import html
import os
import re
import shutil
import subprocess
from datetime import datetime

import openpyxl
import pytest
from msgspec.structs import replace

from core.cli import run_command
from core.io.files import read_project, write_project
from core.model import Fact, History, PastOrder, Progress, Project
from tests.support.cases import job, shop
from tests.support.plans import HOUR, plan
from tests.support.workbooks import records

START = "2027-03-01T06:00"
BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


def written(tmp_path, project, name):
    write_project(tmp_path / "project.json", project)
    assert run_command(["orders", str(tmp_path / "project.json"), "-o", str(tmp_path / name)]) == 0
    return tmp_path / name


def order_rows(tmp_path, project):
    return records(openpyxl.load_workbook(written(tmp_path, project, "orders.xlsx")).active, 1)


def test_the_list_keeps_the_planners_columns_in_their_order_and_as_text(tmp_path):
    (source := tmp_path / "list.csv").write_text(
        "Customer,Order,Account,Machine,Duration (h),Due date,Progress\n"
        "=1+1,007,0042,Saw,2,2027-03-15,a\n"
        "Acme,003,0043,Mill,1,2027-03-16,b\n"
    )
    solved = tmp_path / "solved.json"
    assert run_command(["convert", str(source), str(solved), "--start", START]) == 0
    project = read_project(solved)
    problem = project.problem
    rows = [(j.id, o.id, o.options[0].machine) for j in problem.jobs for o in j.operations]
    per_hour = HOUR // {"min": 60, "h": HOUR}[problem.time_unit]
    result = plan(problem, (*rows[0], 0, 2 * per_hour), (*rows[1], 0, per_hour))
    first, second = order_rows(tmp_path, replace(project, result=result))
    assert [*first][:8] == [*source.read_text().splitlines()[0].split(","), "Planned start"]
    assert [first[title] for title in ("Customer", "Order", "Account")] == ["=1+1", "007", "0042"]
    assert (first["Due date"], second["Planned machines"]) == (datetime(2027, 3, 15), "Mill")
    assert (first["Progress"], first["Progress (Linewright)"]) == ("a", "not started")
    assert openpyxl.load_workbook(tmp_path / "orders.xlsx").active["A2"].data_type == "s"


def test_each_date_says_whether_it_is_planned_reported_or_assumed(tmp_path):
    problem = shop([job(name, {"M": 2}) for name in "ABCD"], start=START)
    result = plan(problem, *((name, "op1", "M", 2 * at, 2 * at + 2) for at, name in enumerate("ABCD")))
    facts = (
        Fact("A", "op1", "M", 0, 2 * HOUR),
        Fact("B", "op1", "M", 2 * HOUR, 4 * HOUR, assumed="end"),
        Fact("C", "op1", "M", 4 * HOUR, assumed="all"),
    )
    held = PastOrder(replace(problem.jobs[0], id="E"), HOUR, reason="held_by_planner")
    project = Project(replace(problem, progress=Progress(5 * HOUR, facts)), result, history=History((held,)))
    rows = order_rows(tmp_path, project)
    assert [(row["Order"], row["Start is"], row["End is"], row["Progress"]) for row in rows] == [
        ("A", "reported", "reported", "finished"),
        ("B", "reported", "assumed", "assumed finished"),
        ("C", "assumed", "planned", "assumed started"),
        ("D", "planned", "planned", "not started"),
        ("E", None, None, "on hold"),
    ]
    assert (rows[3]["Planned end"], "Warning" in rows[3]) == (datetime(2027, 3, 1, 14), False)


@pytest.fixture
def broken():
    """Two orders are on one machine at once, and every name looks like HTML."""
    names, machine = ("</script><b>", "<!--{{plan}}&amp;"), "<i>M #1"
    problem = shop(
        [job(name, {machine: 2}) for name in names], start=START, name="<u>Shop", machines=[{"id": machine}]
    )
    return Project(problem, plan(problem, *((n, "op1", machine, at, at + 2) for at, n in enumerate(names))))


def test_a_plan_that_breaks_rules_is_marked_on_every_row(tmp_path, broken):
    assert [row["Warning"] for row in order_rows(tmp_path, broken)] == ["This plan breaks 1 rule."] * 2


def test_the_page_refers_to_no_other_file(tmp_path, broken):
    page = written(tmp_path, broken, "plan.html").read_text(encoding="utf-8")
    assert not re.search(r"https?:|\bsrc=|<link|url\(", page)
    assert page.count("</script>") == 2


@pytest.mark.skipif(BROWSER is None, reason="It needs Chromium or Chrome.")
def test_a_browser_shows_a_machines_queue_with_names_as_text(tmp_path, broken):
    address = written(tmp_path, broken, "plan.html").as_uri() + "#machine=%3Ci%3EM+%231"
    flags = [
        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
        "--disable-component-update", "--disable-sync", f"--user-data-dir={tmp_path / 'browser'}",
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]  # fmt: skip
    done = subprocess.run([BROWSER, *flags, "--dump-dom", address], capture_output=True, timeout=180)
    shown = done.stdout.decode().split("<body>")[1].split("<noscript>")[0]
    assert not re.search("<[biu]>|<!--", shown)
    orders = re.findall(r'<td><a href="#order=[^"]*">(.*?)</a>', shown)
    assert [*map(html.unescape, orders)] == [order.id for order in broken.problem.jobs]
    assert "<h1>&lt;u&gt;Shop</h1>" in shown and "This plan breaks 1 rule." in shown
