"""A made-up language that shows what is not translated, and what a longer text would clip.

Its texts are the English with an accent on every letter, and longer. So a word in plain letters is the
planner's own, or was missed. It is filed as Russian, so that dates and Qt's buttons have none either.

    python -m tests.support.pseudo_language FOLDER
    LINEWRIGHT_HOME=FOLDER LINEWRIGHT_LANGUAGE=ru python main.py
"""

import re
import runpy
import string
import sys
from functools import cache
from io import BytesIO
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import write_po

from core.language import Language

PSEUDO = Language("ru", "ru", ",", "\xa0")
_ACCENTED = str.maketrans(string.ascii_letters, "áƀçðéƒĝĥíĵķĺɱñóþǫŕšţúṽŵẋýžÁƁÇÐÉƑĜĤÍĴĶĹṀÑÓÞǪŔŠŢÚṼŴẊÝŽ")
# Placeholders, tags, entities, file patterns, and the key after a tab in a menu.
_KEPT = re.compile(r"(\{[^{}]*\}|</?\w[^<>]*>|&\w+;|\*\.\w+|\t.*)")
# Tags, entities, shortcuts, and paths or their ends.
_NO_WORDS = re.compile(
    r"<[^<>]*>|&#?\w+;|Ctrl\+(Shift\+)?\w\b|(?<![^\s'(])(/|[A-Z]:\\)[^\s']+|\S+[/\\]\S+\.\w+"
)


@cache
def catalogue_tool():
    return runpy.run_path(str(Path(__file__).resolve().parents[2] / "packaging" / "catalogues.py"))


@cache
def text_uses():
    return list(catalogue_tool()["uses"]())


def pseudo_text(text):
    """A short text grows by two fifths, and a sentence by a quarter, as they do in German or Portuguese."""
    parts = _KEPT.split(text)
    letters = sum(letter.isalpha() for part in parts[::2] for letter in part)
    parts[::2] = [part.translate(_ACCENTED) for part in parts[::2]]
    growth = round(letters * (0.4 if letters < 20 else 0.25))
    padding = " ".join("ëëëëëë"[: growth - done] for done in range(0, growth, 7))
    before, tab, key = "".join(parts).partition("\t")
    return f"{before}{padding}{tab}{key}"


@cache
def _pseudo_file():
    messages = Catalog(fuzzy=False)
    for message in catalogue_tool()["template"](iter(text_uses())):
        if message.id:
            made = tuple(map(pseudo_text, message.id)) if message.pluralizable else pseudo_text(message.id)
            messages.add(message.id, made, context=message.context)
    messages.locale = "en"  # For its two plural forms.
    content = BytesIO()
    write_po(content, messages, width=0)
    return content.getvalue()


def install_pseudo_language(home):
    (Path(home) / "languages").mkdir(parents=True, exist_ok=True)
    (Path(home) / "languages" / f"{PSEUDO.code}.po").write_bytes(_pseudo_file())


def plain_words(text, own=()):
    """The words in plain letters, other than those of the planner's `own` texts."""
    words = re.findall(r"[^\W\d_]+", _NO_WORDS.sub(" ", text).replace("&", ""))
    known = set(re.findall(r"[a-z]+", " ".join(own).casefold())) if any(map(str.isascii, words)) else ()
    return [word for word in words if word.isascii() and word.casefold() not in known]


if __name__ == "__main__":
    install_pseudo_language(sys.argv[1])
