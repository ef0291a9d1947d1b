"""The guide's Monday and Tuesday, done in the real window."""

import os
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any, cast
from unittest.mock import patch

from openpyxl import load_workbook
from PySide6.QtCore import QDateTime, Qt
from PySide6.QtWidgets import QCheckBox, QLineEdit

import core
from core.daily import clock
from docs.picture_maker.album import Album
from docs.picture_maker.answers import answers_to
from docs.picture_maker.driving import in_dialog, settle, wait_until
from docs.picture_maker.sample_shop import (
    MONDAY,
    MONDAYS_ORDERS,
    TUESDAY,
    TUESDAYS_ORDERS,
    shop_sheets,
    write_sheets,
)
from docs.picture_maker.shop_words import ShopWords
from docs.picture_maker.signs import chart_with_numbers
from docs.picture_maker.work_list import work_list_picture
from gui.advice.advice_dialog import AdviceDialog
from gui.day.dialog import DayDialog
from gui.day.remembered import routine_of
from gui.importing.import_dialog import ImportDialog
from gui.project.opening import open_path
from gui.replan.forms import Form
from gui.risk.watch import OutlookWatch
from gui.window.main_window import MainWindow

HOUR = 3600
REPAIR = (50 * HOUR, 53 * HOUR)  # Wednesday, 08:00 to 11:00.
OFFERS_WANTED = 3


def picture_two_days(album: Album, words: ShopWords, files: Path) -> None:
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 768)
    with patch.object(clock, "wall_clock", return_value=MONDAY):
        _monday(window, album, words, files)
    with patch.object(clock, "wall_clock", return_value=TUESDAY):
        _tuesday(window, album, words, files)
    window.shut_down()


def _monday(window: MainWindow, album: Album, words: ShopWords, files: Path) -> None:
    path = write_sheets(files / f"{words.shop}.xlsx", shop_sheets(words, MONDAYS_ORDERS))
    in_dialog(partial(open_path, window, path), ImportDialog, partial(_import, album))
    shop = cast(core.ShopProblem, window.document.problem)
    window.document.edit("", core.machine_down(shop, words.machines[2], *REPAIR))
    window.workspace.solver.time.setCurrentIndex(0)
    window.commands["plan"].trigger()
    _wait_for_plan(window)
    album.save("window", window.grab().toImage())
    in_dialog(window.commands["advise"].trigger, AdviceDialog, partial(_advice, album))
    in_dialog(window.commands["hand_out"].trigger, Form, partial(_hand_out, files))
    album.save("work-list", work_list_picture(window, words.machines[3]))


def _tuesday(window: MainWindow, album: Album, words: ShopWords, files: Path) -> None:
    orders = write_sheets(
        files / f"{words.shop} {TUESDAY:%Y-%m-%d}.xlsx", shop_sheets(words, TUESDAYS_ORDERS)
    )
    lists = Path(routine_of(window.session.shop_name).work_lists[-1].location)
    _tick(lists)
    saved = (TUESDAY - timedelta(minutes=10)).timestamp()
    for path in (orders, lists):
        os.utime(path, (saved, saved))
    in_dialog(window.commands["start_day"].trigger, DayDialog, partial(_start_the_day, album, orders, lists))
    _wait_for_plan(window)
    album.save("signs", chart_with_numbers(window.workspace.plan_view))


def _import(album: Album, dialog: ImportDialog) -> None:
    dialog.resize(1240, 600)
    dialog.start.setDateTime(QDateTime.fromString(f"{MONDAY.isoformat()}Z", Qt.DateFormat.ISODate))
    wait_until(lambda: dialog.attempt.said.start == MONDAY)
    while answers := answers_to(attempt := dialog.attempt):
        if [question.topic for question, _ in answers] == ["working_hours"]:
            album.save("import", dialog.grab().toImage())
        dialog.bench.questions.answered.emit(
            [min(answers, key=lambda a: a.question.topic == "working_hours")]
        )
        wait_until(lambda: dialog.attempt is not attempt)
    dialog.accept()


def _wait_for_plan(window: MainWindow) -> None:
    wait_until(lambda: window.document.result and not window.document.is_solving)
    wait_until(lambda: not OutlookWatch.of(window.document).is_working)


def _advice(album: Album, dialog: AdviceDialog) -> None:
    search = dialog.search
    dialog.resize(860, 420)
    wait_until(
        lambda: not search.is_running or (search.advice and len(search.advice.offers) >= OFFERS_WANTED)
    )
    search.stop()
    settle()
    if not (search.advice and search.advice.offers):
        raise RuntimeError("No advice was found. Try again when the computer is less busy.")
    dialog.table.choose(search.advice.choices.index(search.advice.offers[0]))
    dialog.table.item_picked.emit(dialog.table.chosen)
    settle()
    album.save("advice", dialog.grab().toImage())
    dialog.reject()


def _hand_out(files: Path, form: Form[Any]) -> None:
    cast(QLineEdit, form.findChild(QLineEdit, "folder")).setText(str(files))
    cast(QCheckBox, form.findChild(QCheckBox, "saves")).setChecked(False)
    form.accept()


def _tick(lists: Path) -> None:
    """Monday went to plan. The first machine's list did not come back, so its work is only assumed."""
    book = load_workbook(lists)
    for sheet in book.worksheets[1:]:
        for *cells, done, _remaining in sheet.iter_rows():
            moments = [cell.value for cell in cells if isinstance(cell.value, datetime)]
            if moments[1:] and moments[1] < TUESDAY:  # The start comes first, and then the end.
                done.value = "x"
    book.save(lists)


def _start_the_day(album: Album, orders: Path, lists: Path, dialog: DayDialog) -> None:
    dialog.take_orders([orders])
    dialog.take_progress([lists])
    dialog.resize(1000, 430)
    settle()
    if dialog.day is None or not dialog.day.reports or dialog.day.passed_over:
        raise RuntimeError("The ticked work lists were not read.")
    album.save("start-the-day", dialog.grab().toImage())
    dialog.accept()
