"""Translating a text. `packaging/catalogues.py` finds the texts by the names of these functions."""

from typing import Self

from core.language.catalogues import catalogue
from core.language.choice import current_language
from core.language.numbers import format_number


class _InContext(str):
    """An English text that is translated by what it means here, such as Plan as a verb."""

    context: str

    @classmethod
    def of(cls, context: str, text: str) -> Self:
        made = cls(text)
        made.context = context
        return made


def tr(text: str, /, **values: object) -> str:
    """A literal or marked text in the current language, with `values` in its named placeholders."""
    if isinstance(text, _InContext):
        return tr_as(text.context, str(text), **values)
    translated = text and catalogue(current_language().code).gettext(text)
    return translated.format_map(values) if values else translated


def tr_as(context: str, text: str, /, **values: object) -> str:
    """Like `tr`, for a short text that has several meanings. `context` tells the translator which."""
    translated = catalogue(current_language().code).pgettext(context, text)
    return translated.format_map(values) if values else translated


def tr_count(one: str, many: str, count: int, /, **values: object) -> str:
    """Like `tr`, in the form that the language has for `count`. That fills the placeholder {count}."""
    translated = catalogue(current_language().code).ngettext(one, many, int(count))
    return translated.format_map({"count": format_number(count), **values})


def marked(text: str) -> str:
    """Puts a text of a table or a constant into the catalogues. It stays English until `tr` is given it."""
    return text


def marked_as(context: str, text: str) -> str:
    """Like `marked`, with a context that `tr` then uses."""
    return _InContext.of(context, text)


def marked_count(one: str, many: str) -> tuple[str, str]:
    """Like `marked`, for `tr_count(*forms, count)`."""
    return one, many
