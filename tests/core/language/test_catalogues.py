"""Every shipped catalogue is complete, and keeps what the program needs of each text."""

import csv
import re
from functools import cache

import pytest

from core.language.catalogues import SHIPPED, placeholders
from tests.support.pseudo_language import catalogue_tool, text_uses

CODES = sorted(path.stem for path in SHIPPED.glob("*.po"))
ADVICE = "Run `python packaging/catalogues.py`, and translate what it adds."
# Tags, the key after a tab in a menu, and the flags of commands.
KEPT_AS_IT_IS = re.compile(r"</?[a-z]+[^<>]*>|\t|(?<![\w-])--[a-z][a-z-]+")
ACCESS_KEY = re.compile(r"&&|&[a-z]+;|(&\w)")

pytestmark = pytest.mark.parametrize("code", CODES)


@cache
def messages_of(code):
    return catalogue_tool()["read"](code)


def forms(texts):
    return [texts] if isinstance(texts, str) else list(texts)


def differences(english, translated):
    """A singular may leave out its count. The last form is the one for any number."""
    needed = set().union(*map(placeholders, english))
    for number, text in enumerate(translated, 1):
        may_lack = set() if number == len(translated) else needed - placeholders(english[0]) | {"{count}"}
        if not needed - may_lack <= placeholders(text) <= needed:
            yield "placeholders"
        if sorted(KEPT_AS_IT_IS.findall(text)) != sorted(KEPT_AS_IT_IS.findall(english[-1])):
            yield "tags or flags"
        if any(ACCESS_KEY.findall(text)) != any(ACCESS_KEY.findall(english[-1])):
            yield "access key"


def test_it_holds_the_texts_of_the_source_and_no_others(code):
    in_source = {(use.context, use.text) for use in text_uses()}
    in_catalogue = {(message.context, forms(message.id)[0]) for message in messages_of(code) if message.id}
    assert not in_source ^ in_catalogue, ADVICE


def test_every_text_is_translated(code):
    messages = messages_of(code)
    assert not catalogue_tool()["untranslated"](messages), ADVICE
    assert {len(each.string) for each in messages if each.pluralizable} == {messages.num_plurals}


def test_every_translation_keeps_its_placeholders(code):
    assert list(differences(["{order} is &late"], ["{Auftrag} ist spät"])) == ["placeholders", "access key"]
    pairs = ((forms(message.id), forms(message.string)) for message in messages_of(code) if message.id)
    assert not [(english[0], fault) for english, texts in pairs for fault in differences(english, texts)]


def test_it_says_that_a_model_wrote_it(code):
    assert "language model" in messages_of(code).header_comment


def test_it_uses_the_terms_of_its_glossary(code):
    with (SHIPPED / f"glossary.{code}.csv").open(encoding="utf-8", newline="") as file:
        terms = [row["term"] for row in csv.DictReader(file)]
    texts = "\n".join(text for message in messages_of(code) for text in forms(message.string))
    assert len(terms) > 30
    assert not [term for term in terms if term.casefold() not in texts.replace("&", "").casefold()]
