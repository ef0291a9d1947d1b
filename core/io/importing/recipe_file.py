"""A recipe as JSON: inside a project, or as a file of its own to hand to a colleague."""

from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from core.io.archive_guard import check_file_size
from core.io.importing.options import UNUSED, Choice, ImportOptions, choices_of
from core.io.importing.recipe import Recipe, TableRecipe
from core.io.importing.steps import FromSheet, Query
from core.io.safe_write import replacing
from core.language import tr
from core.model import InputError, Issue

_KIND = "import recipe"


class _OldSheet(Struct):
    name: str
    headers: tuple[str, ...]
    used: dict[str, str] = {}
    choices: tuple[Choice, ...] = ()
    shown: tuple[Choice, ...] = ()


class _OldParts(Struct):
    """Format 2 kept answers and no steps, so its tables are proposed once more when they are next read."""

    answers: dict[str, str] = {}
    sheets: tuple[_OldSheet, ...] = ()


def from_json(data: dict[str, Any] | None) -> Recipe:
    """A damaged recipe costs a few questions, and does not keep a project from being refreshed."""
    try:
        return _decoded(data or {})
    except msgspec.ValidationError:
        return Recipe()


def to_json(recipe: Recipe) -> dict[str, Any]:
    data: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(recipe))
    return data


def write_recipe(path: Path, recipe: Recipe) -> None:
    """Save the recipe without what it knows of one project's orders, and with its tables confirmed."""
    tables = tuple(replace(table, is_confirmed=bool(table.kind)) for table in recipe.tables)
    data = {"kind": _KIND, "recipe": Recipe(tables, recipe.choices)}
    with replacing(path) as stream:
        stream.write(msgspec.json.format(msgspec.json.encode(data)))


def read_recipe(path: Path) -> Recipe:
    """Read a recipe from its own file, or from a project that was imported with it."""
    check_file_size(path)
    remedy = tr("Give a recipe that the import window has saved, or a project (.json) that was imported.")
    try:
        data = msgspec.json.decode(path.read_bytes().removeprefix(b"\xef\xbb\xbf"), type=dict[str, Any])
        if not data.get("recipe"):
            raise InputError(Issue(str(path), tr("It holds no recipe."), remedy))
        recipe = _decoded(data["recipe"])
    except (OSError, ValueError, RecursionError, msgspec.MsgspecError) as error:
        raise InputError(
            Issue(str(path), tr("It cannot be read as a recipe ({reason}).", reason=error), remedy)
        ) from None
    return Recipe(recipe.tables, recipe.choices)


def _decoded(data: dict[str, Any]) -> Recipe:
    recipe, old = msgspec.convert(data, Recipe), msgspec.convert(data, _OldParts)
    if not all(table.query.steps for table in recipe.tables):
        raise msgspec.ValidationError("A table has no steps")
    recipe = recipe.with_choice(*choices_of(msgspec.convert(old.answers, ImportOptions)))
    for sheet in old.sheets:
        is_left_out = Choice("kind", UNUSED, sheet.name) in sheet.choices
        query = Query(sheet.name, (FromSheet(sheet.name),))
        table = TableRecipe(query, UNUSED if is_left_out else "", headers=sheet.headers, needs=sheet.used)
        recipe = recipe.with_table(replace(table, shown=sheet.shown)).with_choice(*sheet.choices)
    return recipe
