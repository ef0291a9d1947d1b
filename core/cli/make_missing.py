"""`linewright make-missing`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from core.cli.commands import NO_VALID_PLAN, SUCCESS
from core.cli.import_flags import add_import_flags, import_options
from core.cli.input_path import INPUT_HELP, input_path
from core.cli.output_path import check_output
from core.cli.terminal import say, say_json
from core.io import making_words as words
from core.io.files import PROJECT_SUFFIXES, read_valid_project, write_project
from core.missing.making import Making, make_missing_in
from core.model import InputError, Issue, ShopProblem
from core.model.issues import suggest
from core.model.time import in_units


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=input_path, metavar="FILE", help=INPUT_HELP)
    add("-o", "--output", type=Path, metavar="PROJECT", help="write the project with the new orders")
    add("--do-not-make", action="append", default=[], metavar="MATERIAL", help="leave this material out")
    add("--json", action="store_true", help="print the answer as JSON, and nothing else")
    add_import_flags(parser)


def run(namespace: Namespace) -> int:
    if namespace.output:
        check_output(namespace.output, PROJECT_SUFFIXES, namespace.file)
    project = read_valid_project(namespace.file, import_options(namespace))
    if not isinstance(project.problem, ShopProblem):
        raise InputError(Issue(str(namespace.file), "It is a product mix.", "This command is for shops."))
    known = project.problem.material_by_id
    for name in namespace.do_not_make:
        if name not in known:
            raise InputError(Issue("--do-not-make", f"There is no material '{name}'.", suggest(name, known)))
    making = make_missing_in(project, namespace.do_not_make)
    if namespace.output:
        result = project.result if making.is_empty else None  # The old plan lacks the new orders.
        write_project(namespace.output, replace(project, problem=making.problem, result=result))
    if namespace.json:
        say_json(_as_json(making))
    else:
        headline, *notes = words.summary_lines(making)
        hint = [] if making.is_empty or namespace.output else ["Nothing was added. To add them, use -o."]
        say(
            "\n".join(
                [headline, *(f"  {words.order_line(making, each)}" for each in making.orders), *notes, *hint]
            )
        )
    return NO_VALID_PLAN if making.still_short else SUCCESS


def _as_json(making: Making) -> dict[str, Any]:
    unit = making.problem.time_unit
    orders = [
        {
            "id": each.job.id,
            "product": each.job.product,
            "quantity": each.job.quantity,
            "due": None if each.job.due is None else in_units(each.job.due, unit),
            "material": each.material,
            "short": each.short,
            "for": each.for_orders,
            "level": each.level,
        }
        for each in making.orders
    ]
    rest = {"linked": making.linked, "to_buy": making.to_buy, "still_short": making.still_short}
    return {"time_unit": unit, "orders": orders, **rest}
