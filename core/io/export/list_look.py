"""What a work list's sheet needs for the current language, apart from its texts."""

import math
from collections.abc import Sequence
from datetime import date
from functools import cache
from locale import windows_locale

from core.io.export.list_titles import key_cell
from core.io.workbook.sheet import ListLook
from core.io.workbook.sheet_writer import text_width
from core.language import ENGLISH, Language, current_language, date_text, in_language, tr


def list_look(keys: Sequence[str]) -> ListLook:
    """A translated list carries its columns' keys, since its titles may be corrected while it is out."""
    language = current_language()
    look = ListLook(*_day_format(language)) if language.locale else ListLook()
    page_number = tr("Page {page} of {pages}", page="\0P", pages="\0N")
    return look._replace(
        page_number=page_number.replace("&", "&&").replace("\0", "&"),  # Excel's codes begin with "&".
        column_keys=() if language.code == ENGLISH.code else [*map(key_cell, keys)],
    )


@cache
def _day_format(language: Language) -> tuple[str, int]:
    """Excel's format for a day as "Mon 1 Mar" is written in that language, and the most room that it takes.

    Without the number of the locale, Excel would name the day in the language of the reader's computer.
    """
    from babel import Locale
    from babel.dates import tokenize_pattern

    locale = Locale.parse(language.locale)
    parts = []
    for kind, token in tokenize_pattern(locale.datetime_skeletons["MMMEd"].pattern):
        if kind == "chars":
            parts.append(f'"{token}"')
        else:
            letter, length = token[0], int(token[1])
            parts.append("ddd" if letter in "Ec" else ("d" if letter == "d" else "m") * length)
    alike = [number for number, name in windows_locale.items() if name.split("_")[0] == locale.language]
    exact = [number for number in alike if windows_locale[number] == language.locale]
    prefix = f"[$-{min(exact or alike):X}]" if alike else ""
    with in_language(language):
        days = (date(2027, month, day) for month in range(1, 13) for day in range(22, 29))
        width = max(text_width(date_text(day, "Mon 1 Mar")) for day in days)
    return prefix + "".join(parts).replace('""', ""), math.ceil(width)  # Neighbouring texts become one.
