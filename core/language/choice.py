"""Which language is in force: one for the process, and another while a paper or a file is written."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Language(NamedTuple):
    """The words and the regional forms. The defaults are those of commands and files, on any computer."""

    code: str = "en"  # The name of its catalogue, such as "de" or "pt_BR".
    locale: str = ""  # Whose dates and lists it has, such as "de_AT". With none: "Mon 1 Mar 2027".
    decimal_mark: str = "."
    thousands_mark: str = ","


ENGLISH = Language()

_of_process = ENGLISH
_of_block: ContextVar[Language | None] = ContextVar("language", default=None)


def current_language() -> Language:
    return _of_block.get() or _of_process


def set_language(language: Language) -> None:
    """Sets the language of every thread, and of the child processes that are started from now on."""
    global _of_process
    _of_process = language


@contextmanager
def in_language(language: Language) -> Iterator[None]:
    """Uses another language in this thread, until the block or the decorated function ends."""
    token = _of_block.set(language)
    try:
        yield
    finally:
        _of_block.reset(token)
