"""A problem named on the command line: a file, or one of the examples that come with the program."""

from argparse import ArgumentTypeError
from pathlib import Path

from resources.catalog import EXAMPLES

_PREFIX = "example:"
_NAMES = ", ".join(example.key for example in EXAMPLES)
INPUT_HELP = f"a problem, project, workbook or table; or {_PREFIX}NAME, with one of {_NAMES}"


def input_path(text: str) -> Path:
    if not text.startswith(_PREFIX):
        return Path(text)
    for example in EXAMPLES:
        if text == _PREFIX + example.key:
            return example.path
    raise ArgumentTypeError(
        f"There is no example {text.removeprefix(_PREFIX)!r}. The examples are: {_NAMES}."
    )
