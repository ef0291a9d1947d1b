"""The translations: a gettext PO file for each language. It is not compiled, so any editor can correct it."""

import io
import logging
import re
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path
from string import Formatter
from typing import TYPE_CHECKING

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
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    try:
        messages = read_po(io.StringIO(file.read_text(encoding="utf-8-sig")), locale=code, abort_invalid=True)
        for message in [message for message in messages if message.id and not _can_be_filled(message)]:
            log.warning("%s, line %s: the placeholders differ from the English.", file, message.lineno)
            messages.delete(message.id, message.context)
        compiled = io.BytesIO()
        write_mo(compiled, messages)
        compiled.seek(0)
        return GNUTranslations(compiled)
    except Exception as error:  # Babel and gettext raise many kinds.
        log.warning("%s could not be read. Save it as a PO file in UTF-8. %s", file, error)
        return NullTranslations()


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
