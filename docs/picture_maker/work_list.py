"""A printed work list, down to its last row."""

from typing import cast

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from core.io.export.shop_view import ShopView
from core.io.monitor import unmonitored
from core.model import Result, ShopProblem
from gui.printing import export_options
from gui.printing.page import body_of, paint_page, paper_ink
from gui.printing.work_lists import work_list_printout
from gui.window.main_window import MainWindow

WIDTH, HEIGHT, MARGIN = 1056, 700, 12
FOOT_HEIGHT = 60  # It has the time of printing.


def work_list_picture(window: MainWindow, machine: str) -> QImage:
    shop, result = cast(ShopProblem, window.document.problem), cast(Result, window.document.result)
    lists = ShopView(shop, result, unmonitored).work_lists(export_options(window.workspace.plan_view).lists)
    printout = work_list_printout([each for each in lists if each.name == machine], shop.name)
    ink, sheet = paper_ink(), QRectF(MARGIN, MARGIN, WIDTH - 2 * MARGIN, HEIGHT - 2 * MARGIN)
    image = QImage(WIDTH, HEIGHT, QImage.Format.Format_RGB32)
    image.fill(ink.paper)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)  # Or the thinnest lines would be lost.
        paint_page(painter, sheet, ink, printout, printout.pages(body_of(sheet), ink)[0], "")
    pixels = np.frombuffer(image.constBits(), np.uint32).reshape(HEIGHT, WIDTH)[:-FOOT_HEIGHT]
    last_line = int(np.flatnonzero((pixels != pixels[0, 0]).any(axis=1))[-1])
    return image.copy(0, 0, WIDTH, last_line + MARGIN)
