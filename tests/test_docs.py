"""The manual's examples run, its links lead somewhere, and its guides speak of the real window."""

import inspect
import json
import re
import shlex
from pathlib import Path

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QWidget

import core
from core.cli import run_command
from core.cli.commands import COMMANDS
from core.model import MEASURES
from core.solvers.registry import METHODS
from docs.picture_maker.layouts import layouts, minutes_read
from docs.picture_maker.sample_shop import write_sheets
from docs.picture_maker.shop_words import shop_words
from gui.window.help import GuideWindow
from tests.support.pseudo_language import catalogue_tool, text_uses

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
BLOCK = re.compile(r"^```(console|python|json)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PICTURE = re.compile(r"!\[[^]]*\]\(([^)]*)\)")
GUIDES = {"en": "guide.md"} | {path.name.split(".")[1]: path.name for path in ROOT.glob("docs/guide.*.md")}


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
    unlisted = {page for page in PAGES if f"docs/{page}" not in text_of("README.md")}
    assert unlisted - set(GUIDES.values()) == {"README.md"}
    assert not [name for name in (*COMMANDS, *METHODS, *MEASURES) if f"`{name}" not in manual]


def test_every_picture_is_used_and_exists():
    used = {PAGES[page].parent / name for page in PAGES for name in PICTURE.findall(text_of(page))}
    assert used == set(ROOT.glob("docs/**/*.png"))


def outline(code):
    """The levels of a guide's headings, its numbered steps, and its pictures without their own folder."""
    found = re.findall(rf"^(#+ |\d+\. )|{PICTURE.pattern}", text_of(GUIDES[code]), re.MULTILINE)
    return [mark or picture.replace(f"pictures/{code}/", "") for mark, picture in found]


@pytest.mark.parametrize("code", GUIDES)
def test_a_guide_has_the_english_ones_outline_and_its_own_pictures(code):
    assert outline(code) == outline("en")
    assert not [entry for entry in outline(code) if "/" in entry]


def as_label(text):
    """Without the mark of its access key, which Chinese adds as "(&F)", and without dots at its end."""
    return " ".join(re.sub(r"[(（]&\w[)）]|&", "", text).split()).rstrip("…:：")


def window_texts(code):
    if code == "en":
        return [use.text for use in text_uses()]
    return [message.string for message in catalogue_tool()["read"](code) if not message.pluralizable]


@pytest.mark.parametrize("code", GUIDES)
def test_a_guides_bold_words_are_on_the_screen(code):
    bold = re.findall(r"\*\*([^*]+)\*\*", text_of(GUIDES[code]))
    labels = {as_label(label) for words in bold for label in words.split(">")}
    assert labels
    unknown = sorted(labels - set(map(as_label, window_texts(code))))
    assert not unknown, ", ".join(unknown)


@pytest.mark.parametrize("code", GUIDES)
def test_help_shows_no_stars_in_a_guide(code, qapp):
    """Bold words that end in a question mark need a space after them, also in Chinese."""
    document = QTextDocument()
    document.setMarkdown(text_of(GUIDES[code]))
    assert not re.findall(r".*\*\*.*", document.toPlainText())


def test_help_leaves_out_no_text_of_a_long_page(qtbot):
    holder = QWidget()
    qtbot.addWidget(holder)
    guide = GuideWindow(holder)
    guide.show()
    for page in ("shop-rules.md", "guide.md"):
        guide.browser.anchorClicked.emit(QUrl(page))
        document = guide.browser.document()
        document.size()  # Finishes the layout.
        blocks = map(document.findBlockByNumber, range(document.blockCount()))
        assert not [block.text() for block in blocks if not block.layout().lineCount()]


@pytest.mark.parametrize("name", layouts(shop_words("en")))
def test_a_pictured_layout_imports(name, tmp_path, monkeypatch):
    monkeypatch.setenv("LINEWRIGHT_HOME", str(tmp_path))
    layout = layouts(shop_words("en"))[name]
    assert minutes_read(write_sheets(tmp_path / "shop.xlsx", layout.sheets)) == layout.minutes


@pytest.mark.parametrize("name", core.__all__)
def test_each_public_name_is_documented_with_its_arguments(name):
    value = getattr(core, name)
    if not inspect.isfunction(value):
        assert f"`{name}`" in text_of("api.md")
        return
    documented = re.search(rf"`{name}\(([^)]*)\)`", text_of("api.md"))[1].split(", ")
    arguments = list(inspect.signature(value).parameters)
    assert [each.partition("=")[0] for each in documented] == arguments[: len(documented)]
