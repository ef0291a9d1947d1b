"""Naming and writing the files of Hand out."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

from core.daily import clock
from core.io.export.list_changes import handed_out
from core.io.export.list_periods import day_period, list_days
from core.io.export.list_sheets import write_list_workbook
from core.io.export.options import ExportOptions
from core.io.export.order_list import write_order_list
from core.io.export.plan_page import write_plan_page
from core.io.export.shop_view import ShopView
from core.io.export.summary import plan_warning
from core.io.files import export_plan
from core.io.monitor import Monitor, part_of
from core.io.stored_plan import rechecked
from core.language import ENGLISH, Language, in_language, marked_as, tr
from core.model import Project, Result, ShopProblem
from core.model.time import to_datetime
from core.replan.progress import now_of
from gui.day.remembered import HandOut, Routine
from gui.file_dialogs import safe_file_name
from gui.language import paper_language
from gui.printing.files import write_pdf
from gui.printing.work_lists import changes_printout, work_list_printout

# The settings know each paper by how its English file name ends.
LISTS_TO_PRINT, LISTS_TO_TICK, CHANGES, PLAN = "work lists.pdf", "work lists.xlsx", "changes.pdf", "plan.xlsx"
ORDERS, PAGE = "planned orders.xlsx", "plan.html"
_DATED = (LISTS_TO_PRINT, LISTS_TO_TICK, CHANGES, PLAN, ORDERS)
# Programs and bookmarks look for the other papers by name, so those stay in English.
_TRANSLATED_NAMES = {
    LISTS_TO_PRINT: marked_as("end of a file's name", "work lists"),
    LISTS_TO_TICK: marked_as("end of a file's name", "work lists"),
    CHANGES: marked_as("end of a file's name", "changes"),
}


def free_paths(choice: HandOut, shop: str, problem: ShopProblem, language: Language) -> dict[str, Path]:
    """No paper is overwritten: this morning's lists may have ticks on them by now.

    Only the page keeps its name, so that a bookmark finds the newest plan. It is written last.
    """
    day = f" {to_datetime(now_of(problem), problem.start):%Y-%m-%d}" if problem.start else ""
    endings = {paper: _ending(paper, language) for paper in choice.papers if paper in _DATED}

    def attempts() -> Iterator[dict[str, Path]]:
        for number in count(1):
            stem = f"{safe_file_name(shop)}{day}{f' ({number})' if number > 1 else ''}"
            yield {paper: Path(choice.folder) / f"{stem} {ending}" for paper, ending in endings.items()}

    free = next(paths for paths in attempts() if not any(path.exists() for path in paths.values()))
    page = Path(choice.folder) / f"{safe_file_name(shop)} {PAGE}"
    return free | {PAGE: page} if PAGE in choice.papers else free


def is_list_to_tick(path: Path, routine: Routine) -> bool:
    """Whether it is named as Hand out names them. The papers' language may have changed since."""
    names = (Path(each.location).name for each in routine.work_lists)
    return path.name.endswith((LISTS_TO_TICK, _ending(LISTS_TO_TICK, paper_language()), *names))


def write_papers(
    paths: dict[str, Path],
    project: Project,
    problem: ShopProblem,
    result: Result,
    options: ExportOptions,
    days: int | None,
    monitor: Monitor,
) -> list[str]:
    """Returns the papers that had anything on them.

    It writes all or none: the floor must not find some papers of a plan that was never published.
    """
    if days and (listed := list_days(problem, result.operations)[:days]):
        period = day_period(problem, listed[0])[0], day_period(problem, listed[-1])[1]
        options = options._replace(lists=options.lists._replace(period=period))
    view, written = ShopView(problem, result, part_of(monitor, 0, 0.2)), []
    try:
        for at, (paper, path) in enumerate(paths.items()):
            part = part_of(monitor, 0.2 + 0.8 * at / len(paths), 0.2 + 0.8 * (at + 1) / len(paths))
            if paper == PLAN:
                has_lists = LISTS_TO_PRINT in paths or LISTS_TO_TICK in paths  # Then they would print twice.
                lists = options.lists._replace(kinds=()) if has_lists else options.lists
                export_plan(path, problem, result, part, options._replace(lists=lists, prints_narrow=True))
            elif paper == ORDERS:
                with in_language(ENGLISH):
                    warning = plan_warning(result, options.is_stale)
                write_order_list(path, project, view, warning, part)
            elif paper == PAGE:
                _write_page(path, project, view, result, options, part)
            elif not _write_lists(paper, path, project, view, result, options, part):
                continue
            written.append(paper)
    except Exception:
        for path in (path for paper, path in paths.items() if paper != PAGE):
            with suppress(OSError):
                path.unlink()
        raise
    return written


def _ending(paper: str, language: Language) -> str:
    if paper not in _TRANSLATED_NAMES:
        return paper
    with in_language(language):
        return safe_file_name(tr(_TRANSLATED_NAMES[paper])) + Path(paper).suffix


def _write_page(
    path: Path, project: Project, view: ShopView, result: Result, options: ExportOptions, monitor: Monitor
) -> None:
    with in_language(options.list_language):
        if result.broken_rules:  # They were put into words in the window's language.
            result = rechecked(view.problem, result) or result
        warning = plan_warning(result, options.is_stale)
        warnings = [warning, *result.broken_rules] if warning else []
    write_plan_page(path, view, project.history, warnings, clock.wall_clock(), monitor, options.list_language)


def _write_lists(
    paper: str,
    path: Path,
    project: Project,
    view: ShopView,
    result: Result,
    options: ExportOptions,
    monitor: Monitor,
) -> bool:
    """Whether there was anything to list."""
    since = handed_out(project) if paper == CHANGES else None
    if paper == CHANGES and since is None:
        return False
    with in_language(options.list_language):
        lists = view.work_lists(options.lists._replace(since=since))
        warning = plan_warning(result, options.is_stale)
        printout = (changes_printout if paper == CHANGES else work_list_printout)(
            lists, view.problem.name, warning
        )
    if lists and paper == LISTS_TO_TICK:
        write_list_workbook(path, lists, warning, monitor, options.list_language)
    elif lists:
        write_pdf(path, printout, monitor)
    return bool(lists)
