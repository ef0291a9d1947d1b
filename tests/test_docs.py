"""The manual's commands, programs and files are run, page by page, and its links lead somewhere."""

import inspect
import json
import re
import shlex
from pathlib import Path

import pytest

import core
from core.cli import run_command
from core.cli.commands import COMMANDS
from core.model import MEASURES
from core.solvers.registry import METHODS

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
BLOCK = re.compile(r"^```(console|python|json)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(page):
    return PAGES[page].read_text(encoding="utf-8")


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(text_of(page))])
def test_its_examples_work(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LINEWRIGHT_HOME", str(tmp_path))
    names = {}
    for language, block in BLOCK.findall(text_of(page)):
        if language == "python":
            exec(block, names)
        elif language == "json":
            assert core.solve(core.problem_from_json(json.loads(block)), core.Settings(method="edd")).has_plan
        for command in re.findall(r"^\$ linewright (.*)", block, re.MULTILINE):
            assert run_command(shlex.split(command)) == 0, f"{command}\n{capsys.readouterr().err}"


def test_the_readmes_command_for_no_display_works():
    (command,) = re.findall(r"uv run linewright (solve .*)", text_of("README.md"))
    assert run_command(shlex.split(command)) == 0


@pytest.mark.parametrize("page", PAGES)
def test_its_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", text_of(page)):
        target = PAGES[page].parent / name if name else PAGES[page]
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def test_every_page_command_method_and_measure_is_mentioned():
    manual = "".join(map(text_of, PAGES))
    assert [page for page in PAGES if f"docs/{page}" not in text_of("README.md")] == ["README.md"]
    assert not [name for name in (*COMMANDS, *METHODS, *MEASURES) if f"`{name}" not in manual]


@pytest.mark.parametrize("name", core.__all__)
def test_each_public_name_is_documented_with_its_arguments(name):
    value = getattr(core, name)
    if not inspect.isfunction(value):
        assert f"`{name}`" in text_of("api.md")
        return
    documented = re.search(rf"`{name}\(([^)]*)\)`", text_of("api.md"))[1].split(", ")
    arguments = list(inspect.signature(value).parameters)
    assert [each.partition("=")[0] for each in documented] == arguments[: len(documented)]
