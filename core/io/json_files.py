"""JSON on disk."""

import json
import re
from itertools import accumulate
from pathlib import Path
from typing import Any

import msgspec

from core.io.archive_guard import check_file_size, unreadable_file
from core.io.safe_write import replacing
from core.language import format_number, tr
from core.model import InputError, Issue
from core.model.limits import MAX_JSON_CONTAINERS, MAX_NESTING

_MOST_FROM_A_PIPE = 2**26
_SQUARE = bytes.maketrans(b"{}", b"[]")
_STEPS = bytes.maketrans(b"[]", b"\x01\xff")  # As signed bytes: one level down, one level up.
_ALL_BUT_MARKS = bytes(set(range(256)) - set(b'[]{}"'))


def read_bytes(path: Path) -> bytes:
    """A whole input file, or an error that says why not."""
    check_file_size(path)
    try:
        with path.open("rb") as stream:
            content = stream.read(path.stat().st_size or _MOST_FROM_A_PIPE)
    except OSError as error:
        raise unreadable_file(path, error) from error
    if not content or content.isspace():
        raise InputError(Issue(str(path), tr("The file is empty."), tr("Pick another file.")))
    return content


def looks_like_json(path: Path) -> bool:
    """By its extension or, whatever that is, by how it begins."""
    if path.suffix.lower() == ".json":
        return True
    try:
        if not path.is_file():
            return path.is_fifo()
        with path.open("rb") as stream:
            return re.match(rb'[\s\0\xef\xbb\xbf\xfe\xff]*\{[\s\0]*"', stream.read(400)) is not None
    except OSError:
        return False


def read_json(path: Path) -> Any:
    return parse_json(str(path), read_bytes(path))


def parse_json(name: str, content: bytes) -> Any:
    text = _decoded(name, content)
    _check_shape(name, text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = tr("{file}, line {line}, column {column}", file=name, line=error.lineno, column=error.colno)
        message = tr("This is not valid JSON ({reason}).", reason=error.msg)
        raise InputError(Issue(place, message, tr("Correct it there."))) from error
    except ValueError as error:
        message = tr("It holds a number with too many digits.")
        raise InputError(Issue(name, message, tr("Correct it."))) from error


def json_bytes(data: dict[str, Any]) -> bytes:
    """One line for each order, machine or operation: readable, and quick to write."""
    entries = []
    for key, value in data.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            body = b"[\n  " + b",\n  ".join(map(_one_line, value)) + b"\n ]"
        else:
            body = _one_line(value)
        entries.append(b" " + _one_line(key) + b": " + body)
    return b"{\n" + b",\n".join(entries) + b"\n}\n"


def write_json(path: Path, data: dict[str, Any]) -> None:
    content = json_bytes(data)
    with replacing(path) as stream:
        stream.write(content)


def _decoded(name: str, content: bytes) -> str:
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            Issue(
                tr("{file}, line {line}", file=name, line=line),
                tr("It is not Unicode text."),
                tr("Save it as UTF-8."),
            )
        ) from error


def _check_shape(name: str, text: str) -> None:
    """Counts brackets before parsing, which would take some 100 bytes for each pair of them."""
    unescaped = text.encode().replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = unescaped.translate(_SQUARE, _ALL_BUT_MARKS).replace(b'""', b"")
    brackets = b"".join(marks.split(b'"')[::2])
    if brackets.count(b"[") > MAX_JSON_CONTAINERS:
        message = tr(
            "It has more lists and objects than the limit of {most}.", most=format_number(MAX_JSON_CONTAINERS)
        )
        raise InputError(Issue(name, message, tr("Plan it in smaller parts.")))
    for depth in accumulate(memoryview(brackets.translate(_STEPS)).cast("b")):
        if depth > MAX_NESTING:
            message = tr("Its nesting is deeper than the limit of {most} levels.", most=MAX_NESTING)
            raise InputError(Issue(name, message, tr("Check that it is a Linewright file.")))


def _one_line(value: Any) -> bytes:
    return msgspec.json.format(msgspec.json.encode(value), indent=0)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                place = (
                    tr("The object with id {name}", name=repr(data["id"])) if "id" in data else tr("The file")
                )
                raise InputError(
                    Issue(place, tr("The key '{key}' is given twice.", key=key), tr("Remove one of the two."))
                )
            seen.add(key)
    return data
