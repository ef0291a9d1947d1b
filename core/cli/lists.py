"""`linewright lists`."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import date
from pathlib import Path

from core.cli.commands import SUCCESS
from core.cli.import_flags import add_import_flags
from core.cli.input_path import INPUT_HELP, input_path
from core.cli.output_path import check_output
from core.cli.planned_shop import read_shop
from core.cli.terminal import say
from core.evaluate.checker import checked_result
from core.io.export.list_changes import handed_out
from core.io.export.list_periods import Period, day_period, hours_text, shift_periods
from core.io.export.list_sheets import write_list_workbook
from core.io.export.options import LIST_KINDS, ListChoice
from core.io.export.shop_view import ShopView
from core.io.export.summary import plan_warning
from core.io.monitor import unmonitored
from core.model import InputError, Issue, ShopProblem
from core.model.issues import suggest


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=input_path, metavar="FILE", help=INPUT_HELP)
    add("-o", "--output", type=Path, metavar="OUT", required=True, help="an .xlsx file")
    add("--plan", type=Path, metavar="RESULT", help="the present plan, if FILE holds none")
    add("--for", dest="kinds", action="append", choices=LIST_KINDS, help="whose lists (default: everyone's)")
    add("--day", type=_day, metavar="DATE", help="only the work of this day, as in 2027-03-01")
    add("--shift", metavar="HH:MM", help="only the shift that begins then on that day")
    add("--show", action="append", default=[], metavar="COLUMN", help="a column to add, such as Customer")
    add("--hide", action="append", default=[], metavar="COLUMN", help="a column to leave out")
    add("--changed", action="store_true", help="only what changed since the published plan")
    parser.set_defaults(variation=None)
    add_import_flags(parser)


def run(namespace: Namespace) -> int:
    check_output(namespace.output, (".xlsx",), namespace.file)
    project, problem, plan = read_shop(namespace, needs_plan=True)
    result = checked_result(problem, plan)
    view, since = ShopView(problem, result, unmonitored), handed_out(project)
    if namespace.changed and since is None:
        raise InputError(Issue("--changed", "No plan has been published yet.", "Leave it out."))
    columns = dict.fromkeys(namespace.show, True) | dict.fromkeys(namespace.hide, False)
    if unknown := next((title for title in columns if title not in view.lists.columns), None):
        remedy = suggest(unknown, view.lists.columns, f"Choose from {', '.join(view.lists.columns)}.")
        raise InputError(
            Issue("--show" if columns[unknown] else "--hide", f"'{unknown}' is no column.", remedy)
        )
    period = _period(problem, namespace.day, namespace.shift)
    lists = view.work_lists(
        ListChoice(namespace.kinds or LIST_KINDS, period, columns, since if namespace.changed else None)
    )
    if not lists:
        say(f"There is no work to list, so {namespace.output} was not written.")
        return SUCCESS
    write_list_workbook(namespace.output, lists, plan_warning(result), unmonitored)
    written = "1 list" if len(lists) == 1 else f"{len(lists):,} lists"
    say(f"{plan_warning(result)} Wrote {written} to {namespace.output}.".strip())
    return SUCCESS


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is no date such as 2027-03-01.") from None


def _period(problem: ShopProblem, day: date | None, shift: str | None) -> Period | None:
    if day is None:
        if shift is not None:
            raise InputError(Issue("--shift", "It needs a day.", "Add --day."))
        return None
    if problem.start is None:
        raise InputError(Issue("--day", "The plan has no start date.", "Leave it out."))
    if shift is None:
        return day_period(problem, day)
    shifts = {hours_text(problem, period): period for period in shift_periods(problem, day)}
    if found := [period for text, period in shifts.items() if text.startswith(shift.zfill(5))]:
        return found[0]
    remedy = f"That day has {', '.join(shifts)}." if shifts else "That day has no shifts."
    raise InputError(Issue("--shift", f"No shift begins at {shift}.", remedy))
