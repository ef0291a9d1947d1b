"""JSON on disk."""

import json
from pathlib import Path
from typing import Any

import msgspec

from core.io.safe_write import replacing
from core.model import InputError, Issue
from core.model.limits import MAX_FILE_BYTES, MAX_NESTING


def read_bytes(path: Path) -> bytes:
    """A whole input file, or an error that says why not."""
    try:
        with path.open("rb") as stream:
            content = (
                b"" if path.stat().st_size > MAX_FILE_BYTES else stream.read(path.stat().st_size or 2**24)
            )
        if path.stat().st_size > MAX_FILE_BYTES:
            message = f"It is larger than the limit of {MAX_FILE_BYTES // 2**20} MB."
            raise InputError(Issue(str(path), message, "Split it, or remove what the plan does not need."))
    except OSError as error:
        raise InputError(
            Issue(str(path), f"It cannot be read ({error.strerror}).", "Check the name.")
        ) from error
    if not content.strip():
        raise InputError(Issue(str(path), "The file is empty.", "Pick another."))
    return content


def read_json(path: Path) -> Any:
    try:
        return json.loads(read_bytes(path), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"{path}, line {error.lineno}, column {error.colno}"
        raise InputError(
            Issue(place, f"This is not valid JSON ({error.msg}).", "Correct it there.")
        ) from error
    except UnicodeDecodeError as error:
        raise InputError(Issue(str(path), "It is not Unicode text.", "Save it as UTF-8.")) from error
    except RecursionError as error:
        message = f"Its nesting is deeper than the limit of {MAX_NESTING} levels."
        raise InputError(Issue(str(path), message, "Check that it is a Linewright file.")) from error
    except ValueError as error:
        raise InputError(
            Issue(str(path), "It holds a number with too many digits.", "Correct it.")
        ) from error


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
    with replacing(path) as stream:
        stream.write(json_bytes(data))


def _one_line(value: Any) -> bytes:
    return msgspec.json.format(msgspec.json.encode(value), indent=0)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                place = f"The object with id {data['id']!r}" if "id" in data else "The file"
                raise InputError(Issue(place, f"The key '{key}' is given twice.", "Remove one of the two."))
            seen.add(key)
    return data
