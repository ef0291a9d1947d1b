"""Translating, from a small catalogue that a shop has added."""

import logging
import pickle
import threading

import pytest

from core.language import (
    ENGLISH,
    Language,
    catalogues,
    in_language,
    marked,
    marked_as,
    set_language,
    tr,
    tr_as,
    tr_count,
)
from core.solvers.processes.child import Child

POLISH = Language("pl", "pl", ",", " ")
HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n'
TEXTS = """
msgid "Order {order} is late."
msgstr "Zlecenie {order} jest spóźnione."

msgctxt "verb"
msgid "Plan"
msgstr "Planuj"

msgid "{count} order"
msgid_plural "{count} orders"
msgstr[0] "{count} zlecenie"
msgstr[1] "{count} zlecenia"
msgstr[2] "{count} zleceń"
"""


@pytest.fixture
def own_file(tmp_path, monkeypatch):
    """Writes a catalogue into the shop's own folder."""
    monkeypatch.setenv("LINEWRIGHT_HOME", str(tmp_path))
    monkeypatch.setattr(catalogues, "cache_folder", lambda: tmp_path / "cache")
    monkeypatch.setattr(catalogues, "SHIPPED", tmp_path / "shipped")
    monkeypatch.setattr("core.language.texts.catalogue", catalogues.catalogue.__wrapped__)

    def write(texts, name="pl.po", folder=tmp_path / "languages", encoding="utf-8"):
        folder.mkdir(exist_ok=True)
        (folder / name).write_text(HEADER + texts, encoding=encoding)

    return write


def test_a_language_that_a_shop_adds_has_its_own_plurals(own_file):
    own_file(TEXTS)
    assert catalogues.language_codes() == ["en", "pl"]
    with in_language(POLISH):
        counts = [tr_count("{count} order", "{count} orders", count) for count in (1, 22, 1005)]
    assert counts == ["1 zlecenie", "22 zlecenia", "1 005 zleceń"]


def test_a_file_that_is_not_named_after_a_language_is_no_language(own_file):
    own_file(TEXTS, name="pl - Copy.po")
    assert catalogues.language_codes() == ["en"]


def test_a_context_keeps_two_meanings_apart(own_file):
    own_file(TEXTS)
    verb = pickle.loads(pickle.dumps(marked_as("verb", "Plan")))
    with in_language(POLISH):
        assert (tr(verb), tr_as("verb", "Plan"), tr(marked("Plan"))) == ("Planuj", "Planuj", "Plan")
    assert verb == tr(verb) == "Plan"


def test_braces_in_a_name_stay_text(own_file):
    own_file(TEXTS)
    with in_language(POLISH):
        assert tr("Order {order} is late.", order="{0.x}") == "Zlecenie {0.x} jest spóźnione."
        assert tr("") == ""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_a_correction_wins_and_the_rest_stays(own_file, encoding):
    own_file(TEXTS, folder=catalogues.SHIPPED)
    own_file('msgctxt "verb"\nmsgid "Plan"\nmsgstr "Ułóż plan"', encoding=encoding)
    with in_language(POLISH):
        assert tr_as("verb", "Plan") == "Ułóż plan"
        assert tr("Order {order} is late.", order="A") == "Zlecenie A jest spóźnione."


@pytest.mark.parametrize("slip", ["{zlecenie}", "{order", "order}", "{order.x}", "{}", "{order:d}"])
def test_a_correction_that_could_not_be_filled_is_passed_over(own_file, caplog, slip):
    own_file(TEXTS, folder=catalogues.SHIPPED)
    own_file(f'msgid "Order {{order}} is late."\nmsgstr "Późno: {slip}"')
    with in_language(POLISH), caplog.at_level(logging.WARNING):
        assert tr("Order {order} is late.", order="A") == "Zlecenie A jest spóźnione."
    assert "pl.po, line 4" in caplog.text


@pytest.mark.parametrize(("texts", "encoding"), [("no catalogue", "utf-8"), (TEXTS, "utf-16")])
def test_a_damaged_file_leaves_english_and_a_line_in_the_log(own_file, caplog, texts, encoding):
    own_file(texts, encoding=encoding)
    with in_language(POLISH), caplog.at_level(logging.WARNING):
        assert tr_as("verb", "Plan") == "Plan"
    assert "pl.po could not be read" in caplog.text


def test_a_compiled_copy_that_is_old_or_damaged_is_not_used(own_file, tmp_path):
    with in_language(POLISH):
        own_file(TEXTS)
        assert tr_as("verb", "Plan") == "Planuj"
        (kept,) = tmp_path.glob("cache/languages/*")
        kept.write_bytes(kept.read_bytes()[:60])
        assert tr_as("verb", "Plan") == "Planuj"
        own_file(TEXTS.replace("Planuj", "Ułóż"))
        assert tr_as("verb", "Plan") == "Ułóż"


def test_a_papers_language_does_not_reach_other_threads(own_file):
    own_file(TEXTS)
    seen = []
    with in_language(POLISH):
        thread = threading.Thread(target=lambda: seen.append(tr_as("verb", "Plan")))
        thread.start()
        thread.join()
    assert seen == ["Plan"]


def say_plan(link):
    link.send(tr_as("verb", "Plan"))


def test_a_child_process_has_its_parents_language(own_file):
    own_file(TEXTS)
    set_language(POLISH)
    try:
        with Child("tests.core.language.test_texts:say_plan", may_use_spare=False) as child:
            assert child.receive() == "Planuj"
    finally:
        set_language(ENGLISH)
