"""`linewright orders`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from core.cli.commands import SUCCESS
from core.cli.import_flags import add_import_flags
from core.cli.input_path import INPUT_HELP, input_path
from core.cli.output_path import check_output
from core.cli.planned_shop import read_shop
from core.cli.terminal import say
from core.daily.clock import wall_clock
from core.evaluate.checker import checked_result
from core.io.export.order_list import write_order_list
from core.io.export.plan_page import write_plan_page
from core.io.export.shop_view import ShopView
from core.io.export.summary import plan_warning
from core.io.monitor import unmonitored


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=input_path, metavar="FILE", help=INPUT_HELP)
    output_help = "an .xlsx file for the ERP system, or an .html file for a shared drive"
    add("-o", "--output", type=Path, metavar="OUT", required=True, help=output_help)
    add("--plan", type=Path, metavar="RESULT", help="the present plan, if FILE holds none")
    parser.set_defaults(variation=None)
    add_import_flags(parser)


def run(namespace: Namespace) -> int:
    output = namespace.output
    check_output(output, (".xlsx", ".html"), *filter(None, (namespace.file, namespace.plan)))
    project, problem, plan = read_shop(namespace, needs_plan=True)
    result = checked_result(problem, plan)
    view, warning = ShopView(problem, result, unmonitored), plan_warning(result)
    if output.suffix.lower() == ".html":
        warnings = [warning, *result.broken_rules] if warning else []
        write_plan_page(output, view, project.history, warnings, wall_clock(), unmonitored)
    else:
        write_order_list(output, project, view, warning, unmonitored)
    say(f"{warning} Wrote {output}.".strip())
    return SUCCESS
