"""Refusing an output file before the work that would fill it."""

from pathlib import Path

from core.io.files import require_suffix
from core.io.safe_write import check_writable
from core.model import InputError, Issue


def check_output(path: Path, suffixes: tuple[str, ...], *inputs: Path) -> None:
    require_suffix(path, suffixes)
    check_writable(path)
    if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
        message = "It is also the input, which would be overwritten."
        raise InputError(Issue(str(path), message, "Choose another name for the output."))
