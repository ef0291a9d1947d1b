"""Keeps the catalogues in resources/languages in step with the texts in the source.

python packaging/catalogues.py           adds new texts to each catalogue, and drops those that have gone
python packaging/catalogues.py --add fr  starts a catalogue for another language
"""

import argparse
import ast
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

from core.language.catalogues import SHIPPED, placeholders

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ("core", "gui", "resources")
# The arguments with which each function of `core.language.texts` begins.
ARGUMENTS = {
    "tr": ("text",),
    "marked": ("text",),
    "tr_as": ("context", "text"),
    "marked_as": ("context", "text"),
    "tr_count": ("text", "plural"),
    "marked_count": ("text", "plural"),
}
NOTE = "# Translators:"  # A comment on the line before a text, which goes into the catalogues with it.


class Use(NamedTuple):
    """One call that names a text. Babel's own scanner would miss those inside f-strings."""

    file: str
    call: ast.Call
    note: str
    text: str
    plural: str | None = None
    context: str | None = None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--add", metavar="CODE", help="such as fr or zh_TW")
    added = parser.parse_args().add
    if added and not (SHIPPED / f"{added}.po").exists():
        write(Catalog(locale=added, project="Linewright", header_comment="#", fuzzy=False), added)
    texts = template(uses())
    for file in sorted(SHIPPED.glob("*.po")):
        messages = read(file.stem)
        messages.update(texts, update_creation_date=False)
        write(messages, file.stem)
        print(f"{file.name}: {len(untranslated(messages))} of {len(messages)} texts are left to translate.")


def uses() -> Iterator[Use]:
    for path in sorted(path for top in SOURCES for path in (ROOT / top).rglob("*.py")):
        source = path.read_text(encoding="utf-8")
        if "core.language" in source:
            yield from uses_in(source, path.relative_to(ROOT).as_posix())
    yield from erp_uses()


def erp_uses() -> Iterator[Use]:
    """The notes, questions and answers in the profiles of ERP systems."""
    for path in sorted((ROOT / "resources" / "erp").glob("*.toml")):
        for doubt in tomllib.loads(path.read_text(encoding="utf-8")).get("doubts", ()):
            for text in (doubt["text"], *doubt.get("answers", {}).values()):
                source = f"{NOTE} About an export of this ERP system. A placeholder is a column's header.\n"
                yield from uses_in(f"{source}marked({text!r})", path.relative_to(ROOT).as_posix())


def uses_in(source: str, file: str) -> Iterator[Use]:
    lines = ["", "", *source.splitlines()]
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        names = ARGUMENTS.get(getattr(call.func, "id", ""), ())
        texts = [given.value for given in call.args[: len(names)] if isinstance(given, ast.Constant)]
        if names and len(texts) == len(names):
            note = lines[call.lineno].partition(NOTE)[2].strip()
            yield Use(file, call, note, **dict(zip(names, map(str, texts), strict=True)))


def template(found: Iterator[Use]) -> Catalog:
    texts = Catalog()
    for use in found:
        texts.add(
            use.text if use.plural is None else (use.text, use.plural),
            context=use.context,
            locations=[(use.file, 0)],
            auto_comments=[use.note] if use.note else [],
            flags=["python-brace-format"] if placeholders(use.plural or use.text) else [],
        ).flags.discard("python-format")  # Babel takes "15 % of" for a placeholder.
    return texts


def untranslated(messages: Catalog) -> list[object]:
    """Also those marked fuzzy, whose English has changed since they were translated."""
    return [
        message.id
        for message in messages
        if message.id
        and (message.fuzzy or not all(message.string if message.pluralizable else [message.string]))
    ]


def read(code: str) -> Catalog:
    with (SHIPPED / f"{code}.po").open("rb") as file:
        return read_po(file, abort_invalid=True)


def write(messages: Catalog, code: str) -> None:
    for message in messages:
        message.flags.discard("python-format")
    with (SHIPPED / f"{code}.po").open("wb") as file:
        write_po(file, messages, width=0, ignore_obsolete=True, include_lineno=False)


if __name__ == "__main__":
    main()
