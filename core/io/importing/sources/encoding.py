"""From the bytes of a text file to its text."""

import codecs
import re
from contextlib import suppress

from core.language import marked_as

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = {
    "cp1252": marked_as("encoding of a text file", "Western European"),
    "cp1250": marked_as("encoding of a text file", "Central European"),
    "cp1251": marked_as("encoding of a text file", "Cyrillic"),
    "cp1253": marked_as("encoding of a text file", "Greek"),
    "cp1254": marked_as("encoding of a text file", "Turkish"),
    "cp1257": marked_as("encoding of a text file", "Baltic"),
    "cp1255": marked_as("encoding of a text file", "Hebrew"),
    "cp1256": marked_as("encoding of a text file", "Arabic"),
    "cp932": marked_as("encoding of a text file", "Japanese"),
    "gbk": marked_as("encoding of a text file", "Simplified Chinese"),
    "cp950": marked_as("encoding of a text file", "Traditional Chinese"),
    "cp949": marked_as("encoding of a text file", "Korean"),
    "cp850": marked_as("encoding of a text file", "DOS"),
    "mac-roman": marked_as("encoding of a text file", "Macintosh"),
}
# How other code pages look when read as Western: runs of accented letters, and signs inside words.
_NOT_WESTERN = re.compile(
    r"[¡-ÿ]{4}|(?<![A-Za-zÀ-ÿ])[À-ÿ]{3}|[A-Za-z][£¥¦§¨©¬¯±³¶¸¹¼½¾¿¡†‡ˆ‰‹›˜™‚„”¢][A-Za-z]|[ðþýÐÞÝŸƒ¤\ufffd]"
    r"|[a-z][À-ÖØ-Þ][a-z]|[a-ln-z][³¹]|(?<![A-Za-z])[£¥][a-zà-ÿ]|[a-z]š[a-z]"
)
_DECLARED = re.compile(rb"""<(?:\?xml|meta)[^>]*?(?:encoding|charset)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
# What Windows writes under these names.
_AS_IN_WINDOWS = {"iso8859-1": "cp1252", "iso8859-9": "cp1254", "gb2312": "gbk", "shift_jis": "cp932"}


def evident_encoding(data: bytes, declared: str | None = None) -> str | None:
    """The file's encoding, or None where only a person can tell. One that is declared must also fit."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), min(len(data), 4000) / 16):
        return "utf-16-be" if even > odd else "utf-16-le"
    if _fits(data, "utf-8"):
        return "utf-8"
    if declared is None and (found := _DECLARED.search(data[:5_000])):
        declared = found[1].decode()
    with suppress(LookupError):
        name = codecs.lookup(declared or "").name
        if not name.startswith("utf") and _fits(data, name := _AS_IN_WINDOWS.get(name, name)):
            return name
    text = data.decode("cp1252", errors="replace")
    is_partly_utf8 = re.search("Ã[\xa0-\xbfŸ]", text)
    return None if is_partly_utf8 or _NOT_WESTERN.search(text) else "cp1252"


def possible_encodings(data: bytes) -> list[str]:
    return [name for name in CODE_PAGES if _fits(data, name)]


def likely_encodings(data: bytes) -> list[str]:
    """The possible code pages, the likeliest first."""
    from charset_normalizer import from_bytes

    possible = possible_encodings(data)
    ranked = [
        codecs.lookup(match.encoding).name for match in from_bytes(data[:100_000], cp_isolation=possible)
    ]
    return list(dict.fromkeys([*(name for name in ranked if name in possible), *possible]))


def foreign_sample(data: bytes, encoding: str) -> str:
    """A few words that tell one code page from another."""
    text = data[:1_000_000].decode(encoding, errors="replace")
    words = (word for word in re.split(r'[\s,;"]+', text) if not word.isascii())
    return " ".join(list(dict.fromkeys(words))[:3])[:40]


def _fits(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True
