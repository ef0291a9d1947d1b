"""A schedule read back from an exported workbook or CSV file, perhaps after editing."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from core.cells.mix_columns import MIX_SCHEDULE
from core.cells.notation import scale_of
from core.cells.shop_columns import SCHEDULE
from core.cells.shown_rules import first_format, is_shown, topics_used
from core.cells.values.dates import date_orders, read_date
from core.cells.values.words import BadValue, key_of, name_key
from core.io.importing.options import ImportOptions
from core.io.workbook.book import Book, Rows
from core.io.workbook.detect import WORKBOOK_SUFFIXES
from core.io.workbook.plan_csv import read_plan_csv
from core.io.workbook.plan_record import recorded_result
from core.io.workbook.reading.cleared_times import placements
from core.io.workbook.reading.source import Row, Source
from core.io.workbook.reading.table import read_table
from core.language import tr
from core.model import InputError, Issue, LinePlan, MixProblem, Problem, ProductRun, Result, ShopProblem


def read_plan_table(path: Path, problem: Problem, options: ImportOptions) -> Result:
    """Not yet checked. A workbook with no sheet Schedule may have the plan on its only sheet."""
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        book = Book(path)
        if len(book.titles) == 1:
            result = read_plan(_only_schedule(book.rows(book.titles[0]), options), problem)
        else:
            result = read_plan(Source(book.titles, book.rows, options), problem)
    else:
        rows, options = read_plan_csv(path, options)
        options = replace(options, date_order=options.date_order or _evident_date_order(rows, problem))
        result = read_plan(_only_schedule(rows, options), problem)
    if result is None:
        remedy = tr("Pick an exported plan, which has a sheet '{sheet}'.", sheet=SCHEDULE.title)
        raise InputError(Issue(str(path), tr("It holds no plan."), remedy))
    return result


def _evident_date_order(rows: Rows, problem: Problem) -> Any:
    """Excel saves 1 March as 3/1 or 1/3. Only one of the two readings has the plan begin near its start."""
    unclear = {cell for row in rows[:500] for cell in row if len(date_orders(cell) or ()) == 2}
    if not unclear or isinstance(problem, MixProblem) or problem.start is None:
        return None
    near = []
    for order in ("day-first", "month-first"):
        with suppress(BadValue):
            first = min(read_date(cell, order).toordinal() for cell in unclear)
            near += [order] if abs(first - problem.start.toordinal()) <= 7 else []
    return near[0] if len(near) == 1 else None


def _only_schedule(rows: Rows, options: ImportOptions) -> Source:
    return Source([SCHEDULE.title], lambda title: rows if title == SCHEDULE.title else [], options)


def read_plan(source: Source, problem: Problem) -> Result | None:
    source.scale = scale_of(problem)
    recorded = recorded_result(source, problem)
    if key_of(SCHEDULE.title) not in map(key_of, source.titles):
        return None if recorded and recorded.has_plan else recorded
    result = recorded if recorded and recorded.has_plan else Result(time_unit=source.scale.unit)  # type: ignore[arg-type]
    if isinstance(problem, MixProblem):
        return replace(result, lines=_lines(source, problem))
    # An export in format 1 may have the planner's own column Lot.
    used = topics_used(problem)
    columns = (
        c for c in SCHEDULE.columns if first_format(c.rules) <= source.format or is_shown(c.rules, used)
    )
    rows = read_table(source, SCHEDULE._replace(columns=tuple(columns)))
    _match_shop_names(rows, problem)
    return replace(result, operations=placements(source, problem, rows))


def _lines(source: Source, problem: MixProblem) -> tuple[LinePlan, ...]:
    rows = read_table(source, MIX_SCHEDULE)
    if any("position" in row.values for row in rows):
        for row in (row for row in rows if "position" not in row.values):
            message = tr("{column} is empty.", column=MIX_SCHEDULE.column("position").title)
            source.refuse(row.place("position"), message, tr("Number it, to say when it is made."))
    source.raise_issues()
    line, product = _matcher(i.id for i in problem.lines), _matcher(i.id for i in problem.products)
    runs = defaultdict(list)
    for row in rows:
        run = ProductRun(product(row.values["product"]), row.values["quantity"])
        runs[line(row.values["line"])].append((row.values.get("position", 0), row.number, run))
    return tuple(LinePlan(name, tuple(run for *_, run in sorted(runs[name]))) for name in runs)


def _match_shop_names(rows: list[Row], problem: ShopProblem) -> None:
    job, machine = _matcher(problem.job_by_id), _matcher(problem.machine_by_id)
    resource = _matcher(problem.resource_by_id)
    for row in rows:
        values = row.values
        if "with_" in values:
            values["with_"] = resource(values["with_"])
        values["job"], values["machine"] = job(values["job"]), machine(values["machine"])
        if values["job"] in problem.job_by_id:
            names = [operation.id for operation in problem.operations_of(problem.job_by_id[values["job"]])]
            if values["operation"] not in names:
                values["operation"] = _matcher(names)(values["operation"])


def _loose_key(name: str) -> str:
    return name_key(name).removesuffix(".0").lstrip("0")


def _matcher(names: Iterable[str]) -> Callable[[str], str]:
    """Excel turns 007 in a CSV file into 7, and people type in any case. A name that fits just one is it."""
    known = set(names)
    alike = defaultdict(list)
    for name in known:
        alike[_loose_key(name)].append(name)

    def match(name: str) -> str:
        fits = () if name in known else alike.get(_loose_key(name), ())
        return fits[0] if len(fits) == 1 else name

    return match
