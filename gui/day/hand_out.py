"""Hand out: the morning's papers in one click, as they were chosen the first time."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QFileDialog, QHBoxLayout, QLineEdit, QPushButton, QWidget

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
from core.io.plan_words import count_text
from core.model import InputError, Issue, Project, Result, ShopProblem
from core.model.time import to_datetime
from core.replan.progress import now_of
from gui.background import run_with_progress
from gui.day.publishing import mark_published
from gui.day.remembered import HandOut, remember, routine_of, seen
from gui.file_dialogs import last_folder, safe_file_name
from gui.messages import show_error
from gui.printing import export_options
from gui.printing.files import write_pdf
from gui.printing.work_lists import work_list_printout
from gui.project.saving import save
from gui.replan.forms import Form
from gui.window.planning import accepts_stale_plan
from gui.window.project_window import ProjectWindow

LISTS_TO_PRINT, LISTS_TO_TICK, CHANGES, PLAN = "work lists.pdf", "work lists.xlsx", "changes.pdf", "plan.xlsx"
ORDERS, PAGE = "planned orders.xlsx", "plan.html"
PAPERS = {
    LISTS_TO_PRINT: "Work lists to &print (PDF)",
    LISTS_TO_TICK: "Work lists to &tick and read back (Excel)",
    CHANGES: "Only what &changed since the last time (PDF)",
    PLAN: "The &whole plan (Excel)",
    ORDERS: "Your &order list with planned dates, for the ERP system (Excel)",
    PAGE: "A page to look &up orders and machines, for a shared drive (HTML)",
}
LISTS_WATCHED = 20  # For ticks. The floor may go on with an earlier list.
REACHES = {"All open work": None, "The next working day": 1, "The next two working days": 2}


def hand_out(window: ProjectWindow) -> None:
    choice = routine_of(window.session.shop_name).hand_out
    if choice is None or not Path(choice.folder).is_dir():
        choose_and_hand_out(window)
    elif accepts_stale_plan(window, "Hand out"):
        _hand_out(window, choice)


def choose_and_hand_out(window: ProjectWindow) -> None:
    if accepts_stale_plan(window, "Hand out") and (choice := _choose(window)):
        remember(window.session.shop_name, hand_out=choice)
        _hand_out(window, choice)


def _choose(window: ProjectWindow) -> HandOut | None:
    origin = window.session.origin
    usual = HandOut(str(origin.path.parent if origin else last_folder()), (LISTS_TO_PRINT, LISTS_TO_TICK))
    last = routine_of(window.session.shop_name).hand_out or usual
    text = (
        "Writes these files, and remembers the plan as the one that the floor has. "
        "Next time, Hand out does the same without asking."
    )
    form: Form[HandOut] = Form(window, "Hand out", text, "Hand out")
    ticks = {paper: form.add_tick(paper, title, paper in last.papers) for paper, title in PAPERS.items()}
    reach = form.add("reach", "&Lists hold", QComboBox())
    reach.addItems(list(REACHES))
    reach.setCurrentText(next((title for title, days in REACHES.items() if days == last.days), ""))
    reach.setEnabled(getattr(window.document.problem, "start", None) is not None)
    folder = QLineEdit(last.folder)
    folder.setObjectName("folder")
    form.add("place", "&Folder", _with_browse_button(folder))
    saves = form.add_tick("saves", "Also &save the project", last.saves)

    def read() -> HandOut:
        if not folder.text().strip() or not Path(folder.text().strip()).is_dir():
            raise InputError(Issue("Folder", "There is no such folder.", "Choose one."))
        papers = tuple(paper for paper, tick in ticks.items() if tick.isChecked())
        return HandOut(
            str(Path(folder.text().strip()).absolute()),
            papers,
            saves.isChecked(),
            REACHES[reach.currentText()],
        )

    return form.ask(read, focus=form.confirm)


def _with_browse_button(folder: QLineEdit) -> QWidget:
    holder, button = QWidget(), QPushButton("Choose…", autoDefault=False)
    button.clicked.connect(
        lambda: folder.setText(
            QFileDialog.getExistingDirectory(holder, "Hand out to", folder.text()) or folder.text()
        )
    )
    holder.setFocusProxy(folder)
    row = QHBoxLayout(holder)
    row.setContentsMargins(0, 0, 0, 0)
    row.addWidget(folder, 1)
    row.addWidget(button)
    return holder


def _hand_out(window: ProjectWindow, choice: HandOut) -> None:
    document, shop = window.document, window.session.shop_name
    problem, result = document.planned_problem, document.result
    if not isinstance(problem, ShopProblem) or result is None:
        return
    paths = _free_paths(choice, shop, problem)
    work = partial(
        _write,
        paths,
        document.project,
        problem,
        result,
        export_options(window.workspace.plan_view),
        choice.days,
    )
    try:
        written = run_with_progress(window, "Writing the papers…", partial(_write_all_or_none, paths, work))
    except InputError as error:
        show_error(window, "The plan was not handed out.", error)
        return
    if written is None:
        if any(path.exists() for paper, path in paths.items() if paper != PAGE):
            folder = choice.folder
            window.announce(f"Hand out was cancelled. Some papers could not be removed from {folder}.")
        else:
            window.announce("Hand out was cancelled. No papers were written.")
        return
    mark_published(document)
    if LISTS_TO_TICK in written:
        remember(shop, work_lists=(*routine_of(shop).work_lists, seen(paths[LISTS_TO_TICK]))[-LISTS_WATCHED:])
    if choice.saves and document.is_modified:
        save(window)
    files = f"{count_text(len(written), 'file')} in {choice.folder}" if written else "no files"
    window.announce(f"Handed out: {files}", paths[written[0]] if written else None)


def _free_paths(choice: HandOut, shop: str, problem: ShopProblem) -> dict[str, Path]:
    """No paper is overwritten: this morning's lists may have ticks on them by now.

    Only the page keeps its name, so that a bookmark finds the newest plan. It is written last.
    """
    day = f" {to_datetime(now_of(problem), problem.start):%Y-%m-%d}" if problem.start else ""

    def attempts() -> Iterator[dict[str, Path]]:
        for number in count(1):
            stem = f"{safe_file_name(shop)}{day}{f' ({number})' if number > 1 else ''}"
            yield {paper: Path(choice.folder) / f"{stem} {paper}" for paper in dated}

    dated = [paper for paper in choice.papers if paper in PAPERS and paper != PAGE]
    free = next(paths for paths in attempts() if not any(path.exists() for path in paths.values()))
    page = Path(choice.folder) / f"{safe_file_name(shop)} {PAGE}"
    return free | {PAGE: page} if PAGE in choice.papers else free


def _write_all_or_none(
    paths: dict[str, Path], write: Callable[[Monitor], list[str]], monitor: Monitor
) -> list[str]:
    """The floor must not find some papers of a plan that was never published."""
    try:
        return write(monitor)
    except Exception:
        for path in (path for paper, path in paths.items() if paper != PAGE):
            with suppress(OSError):
                path.unlink()
        raise


def _write(
    paths: dict[str, Path],
    project: Project,
    problem: ShopProblem,
    result: Result,
    options: ExportOptions,
    days: int | None,
    monitor: Monitor,
) -> list[str]:
    """Returns the papers that had anything on them."""
    view, warning = (
        ShopView(problem, result, part_of(monitor, 0, 0.2)),
        plan_warning(result, options.is_stale),
    )
    chosen, since = options.lists, handed_out(project)
    if days and (listed := list_days(problem, result.operations)[:days]):
        chosen = chosen._replace(
            period=(day_period(problem, listed[0])[0], day_period(problem, listed[-1])[1])
        )
    written = []
    for at, (paper, path) in enumerate(paths.items()):
        part = part_of(monitor, 0.2 + 0.8 * at / len(paths), 0.2 + 0.8 * (at + 1) / len(paths))
        if paper == PLAN:
            has_lists = LISTS_TO_PRINT in paths or LISTS_TO_TICK in paths  # Then they would print twice.
            own_lists = chosen._replace(kinds=()) if has_lists else chosen
            export_plan(path, problem, result, part, options._replace(lists=own_lists, prints_narrow=True))
        elif paper == ORDERS:
            write_order_list(path, project, view, warning, part)
        elif paper == PAGE:
            warnings = [warning, *result.broken_rules] if warning else []
            write_plan_page(path, view, project.history, warnings, clock.wall_clock(), part)
        elif (paper == CHANGES and since is None) or not (
            lists := view.work_lists(chosen._replace(since=since if paper == CHANGES else None))
        ):
            continue
        elif paper == LISTS_TO_TICK:
            write_list_workbook(path, lists, warning, part)
        else:
            write_pdf(path, work_list_printout(lists, problem.name, warning), part)
        written.append(paper)
    return written
