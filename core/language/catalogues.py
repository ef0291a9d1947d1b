"""The translations: a gettext PO file for each language, compiled on first use, so it can be edited."""

import hashlib
import io
import logging
import os
import re
from contextlib import suppress
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path
from string import Formatter
from typing import TYPE_CHECKING

from core.cache_folder import cache_folder
from core.user_folder import user_folder

if TYPE_CHECKING:
    from babel.messages import Message

log = logging.getLogger(__name__)

SHIPPED = Path(__file__).resolve().parents[2] / "resources" / "languages"
_CODE = re.compile(r"[a-z]{2,3}(_[A-Z]{2})?")


def own_folder() -> Path:
    """Where a shop keeps its corrections, and the languages that it adds."""
    return user_folder() / "languages"


def language_codes() -> list[str]:
    """English, and each language that has a file."""
    codes = {path.stem for folder in (SHIPPED, own_folder()) for path in folder.glob("*.po")}
    return ["en", *sorted(code for code in codes - {"en"} if _CODE.fullmatch(code))]


@cache
def catalogue(code: str) -> NullTranslations:
    """The shop's own translations, then those that are shipped, and then English."""
    if code == "en":
        return NullTranslations()
    files = [folder / f"{code}.po" for folder in (own_folder(), SHIPPED)]
    first, *later = [*(_read(file, code) for file in files if file.is_file()), NullTranslations()]
    for fallback in later:
        first.add_fallback(fallback)
    return first


def placeholders(text: str) -> set[str]:
    """Each placeholder, whole, as in "{order}". Raises `ValueError` for a brace with no partner."""
    return {
        f"{{{name}{'!' * bool(conversion)}{':' * bool(spec)}}}"
        for _, name, spec, conversion in Formatter().parse(text)
        if name is not None
    }


def _read(file: Path, code: str) -> NullTranslations:
    """A fault in a file costs its translations, and never the window."""
    try:
        content = file.read_bytes()
        # Compiling takes almost half a second, which each start and each solve would have to wait.
        kept = cache_folder() / "languages" / f"{code}-{hashlib.sha256(content).hexdigest()[:16]}.mo"
        with suppress(Exception):
            return GNUTranslations(io.BytesIO(kept.read_bytes()))
        compiled = _compile(content.decode("utf-8-sig"), file, code)
        _keep(compiled, kept)
        return GNUTranslations(io.BytesIO(compiled))
    except Exception as error:  # Babel and gettext raise many kinds.
        log.warning("%s could not be read. Save it as a PO file in UTF-8. %s", file, error)
        return NullTranslations()


def _compile(text: str, file: Path, code: str) -> bytes:
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    messages = read_po(io.StringIO(text, newline=None), locale=code, abort_invalid=True)
    for message in [message for message in messages if message.id and not _can_be_filled(message)]:
        log.warning("%s, line %s: the placeholders differ from the English.", file, message.lineno)
        messages.delete(message.id, message.context)
    compiled = io.BytesIO()
    write_mo(compiled, messages)
    return compiled.getvalue()


def _keep(compiled: bytes, path: Path) -> None:
    """Another process must never find half a file."""
    draft = path.with_suffix(f".{os.getpid()}")
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(compiled)
        draft.replace(path)


def _can_be_filled(message: "Message") -> bool:
    english, translated = (
        [texts] if isinstance(texts, str) else list(texts or ()) for texts in (message.id, message.string)
    )
    if not any("{" in text or "}" in text for text in translated):
        return True
    try:
        known = set().union(*map(placeholders, english))
        return all(placeholders(text) <= known for text in translated)
    except ValueError:
        return False
