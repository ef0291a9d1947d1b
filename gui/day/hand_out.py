"""Hand out: the morning's papers in one click, as they were chosen the first time."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QFileDialog, QHBoxLayout, QLineEdit, QPushButton, QWidget

from core.language import marked, tr, tr_as, tr_count
from core.model import InputError, Issue, ShopProblem
from gui.background import run_with_progress
from gui.day.papers import (
    CHANGES,
    LISTS_TO_PRINT,
    LISTS_TO_TICK,
    ORDERS,
    PAGE,
    PLAN,
    free_paths,
    write_papers,
)
from gui.day.publishing import mark_published
from gui.day.remembered import HandOut, remember, routine_of, seen
from gui.file_dialogs import last_folder
from gui.messages import show_error
from gui.printing import export_options
from gui.printing.language_box import PaperLanguageBox
from gui.project.saving import save
from gui.replan.forms import Form
from gui.window.planning import accepts_stale_plan
from gui.window.project_window import ProjectWindow

PAPERS = {
    LISTS_TO_PRINT: marked("Work lists to &print (PDF)"),
    LISTS_TO_TICK: marked("Work lists to &tick and read back (Excel)"),
    CHANGES: marked("Only what &changed since the last time (PDF)"),
    PLAN: marked("The &whole plan (Excel)"),
    ORDERS: marked("Your &order list with planned dates, for the ERP system (Excel)"),
    PAGE: marked("A page to look &up orders and machines, for a shared drive (HTML)"),
}
LISTS_WATCHED = 20  # For ticks. The floor may go on with an earlier list.
REACHES = {
    None: marked("All open work"),
    1: marked("The next working day"),
    2: marked("The next two working days"),
}


def hand_out(window: ProjectWindow) -> None:
    choice = routine_of(window.session.shop_name).hand_out
    if choice is None or not Path(choice.folder).is_dir():
        choose_and_hand_out(window)
    elif accepts_stale_plan(window, "hand_out"):
        _hand_out(window, choice)


def choose_and_hand_out(window: ProjectWindow) -> None:
    if accepts_stale_plan(window, "hand_out") and (choice := _choose(window)):
        remember(window.session.shop_name, hand_out=choice)
        _hand_out(window, choice)


def _choose(window: ProjectWindow) -> HandOut | None:
    origin = window.session.origin
    usual = HandOut(str(origin.path.parent if origin else last_folder()), (LISTS_TO_PRINT, LISTS_TO_TICK))
    last = routine_of(window.session.shop_name).hand_out or usual
    text = tr(
        "Hand out writes these files, and remembers that the floor now has this plan. "
        "Next time, it does the same without asking."
    )
    form: Form[HandOut] = Form(window, tr("Hand out"), text, tr("Hand out"))
    ticks = {paper: form.add_tick(paper, tr(title), paper in last.papers) for paper, title in PAPERS.items()}
    # Translators: A choice follows, such as "All open work" or "The next working day".
    reach = form.add("reach", tr("Work on the l&ists"), QComboBox())
    for days, title in REACHES.items():
        reach.addItem(tr(title), days)
    reach.setCurrentIndex(max(0, reach.findData(last.days)))
    reach.setEnabled(getattr(window.document.problem, "start", None) is not None)
    language = form.add("language", tr_as("of the papers", "&Language"), PaperLanguageBox())
    language.setToolTip(tr("The whole plan and the order list stay in English, since programs read them."))
    folder = QLineEdit(last.folder)
    folder.setObjectName("folder")
    form.add("place", tr("&Folder"), _with_browse_button(folder))
    saves = form.add_tick("saves", tr("Also &save the project"), last.saves)

    def read() -> HandOut:
        if not folder.text().strip() or not Path(folder.text().strip()).is_dir():
            raise InputError(Issue(tr("Folder"), tr("There is no such folder."), tr("Choose a folder.")))
        papers = tuple(paper for paper, tick in ticks.items() if tick.isChecked())
        language.remember()
        return HandOut(
            str(Path(folder.text().strip()).absolute()),
            papers,
            saves.isChecked(),
            reach.currentData(),
        )

    return form.ask(read, focus=form.confirm)


def _with_browse_button(folder: QLineEdit) -> QWidget:
    holder, button = QWidget(), QPushButton(tr("Choose…"), autoDefault=False)
    button.clicked.connect(
        lambda: folder.setText(
            QFileDialog.getExistingDirectory(holder, tr("Choose the folder for the papers"), folder.text())
            or folder.text()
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
    options = export_options(window.workspace.plan_view)
    paths = free_paths(choice, shop, problem, options.list_language)
    work = partial(write_papers, paths, document.project, problem, result, options, choice.days)
    try:
        written = run_with_progress(window, tr("Writing the papers…"), work)
    except InputError as error:
        show_error(window, tr("The plan was not handed out."), error)
        return
    if written is None:
        if any(path.exists() for paper, path in paths.items() if paper != PAGE):
            window.announce(
                tr(
                    "Hand out was cancelled. Some papers could not be removed from {folder}.",
                    folder=choice.folder,
                )
            )
        else:
            window.announce(tr("Hand out was cancelled. No papers were written."))
        return
    mark_published(document)
    if LISTS_TO_TICK in written:
        remember(shop, work_lists=(*routine_of(shop).work_lists, seen(paths[LISTS_TO_TICK]))[-LISTS_WATCHED:])
    if choice.saves and document.is_modified:
        save(window)
    if written:
        text = tr_count(
            "Handed out: {count} file in {folder}",
            "Handed out: {count} files in {folder}",
            len(written),
            folder=choice.folder,
        )
        window.announce(text, paths[written[0]])
    else:
        window.announce(tr("Handed out: no files"))
