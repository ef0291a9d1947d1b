"""What all printed pages share. They are laid out in screen pixels, 96 to the inch, on any device."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QPagedPaintDevice, QPainter, QPicture

from core.io.monitor import Monitor
from core.language import Language, current_language, date_text, format_number, in_language, tr, tr_count
from core.model import InputError, Issue
from gui.charts.drawing.ink import Ink, Lettering
from gui.charts.drawing.shapes import RIGHT, write

PIXELS_PER_INCH = 96
TEXT_PIXELS, LINE_SPACING = 11, 1.36
HEAD_HEIGHT, FOOT_HEIGHT = 46, 20
# For characters that the usual font lacks. Left to itself, a system may take their Japanese forms.
FALLBACK_FONTS = {"zh_CN": ("Microsoft YaHei", "PingFang SC", "Noto Sans CJK SC", "WenQuanYi Micro Hei")}


class Page(NamedTuple):
    title: str
    subtitle: str
    paint_body: Callable[[QPainter, QRectF], None]


class Printout(NamedTuple):
    """`pages` lays itself out for a body of the given size. It is called, and painted, in `language`."""

    name: str
    warning: str
    pages: Callable[[QRectF, Ink], Sequence[Page]]
    language: Language


def paper_ink() -> Ink:
    font = QFont()
    if fallbacks := FALLBACK_FONTS.get(current_language().code):
        font.setFamilies([font.family(), *fallbacks])
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # Hinted widths are wrong once scaled.
    ink = Ink(font, pixels=TEXT_PIXELS)
    for lettering in (ink.normal, ink.bold, ink.small):  # So that pages break alike, whatever the font.
        lettering.height = LINE_SPACING * lettering.font.pixelSize()
    return ink


def body_of(sheet: QRectF) -> QRectF:
    return sheet.adjusted(0, HEAD_HEIGHT, 0, -FOOT_HEIGHT)


def paint_page(
    painter: QPainter, sheet: QRectF, ink: Ink, printout: Printout, page: Page, number: str
) -> None:
    painter.setRenderHint(QPainter.RenderHint.NonCosmeticBrushPatterns)
    title = QRectF(sheet.left(), sheet.top(), sheet.width(), 24)
    write(painter, title, page.title, Lettering(ink.bold.font, 17, bold=True), ink.text)
    line = QRectF(sheet.left(), title.bottom(), sheet.width(), 16)
    write(painter, line, printout.warning, ink.bold, ink.late, RIGHT)
    write(
        painter,
        line.adjusted(0, 0, -ink.bold.width(printout.warning) - 8, 0),
        page.subtitle,
        ink.normal,
        ink.quiet,
    )
    page.paint_body(painter, body_of(sheet))
    foot, now = QRectF(sheet.left(), sheet.bottom() - 14, sheet.width(), 14), datetime.now()
    write(painter, foot, f"Linewright, {date_text(now, '1 Mar 2027')} {now:%H:%M}", ink.small, ink.quiet)
    write(painter, foot, number, ink.small, ink.quiet, RIGHT)


def draw_pages(device: QPagedPaintDevice, printout: Printout, monitor: Monitor) -> list[QPicture]:
    """All pages, or those in the device's page ranges. The device itself gets nothing yet."""
    scale, ranges = device.logicalDpiX() / PIXELS_PER_INCH, device.pageRanges()
    sheet = QRectF(0, 0, device.width() // scale - 1, device.height() // scale - 1)
    with in_language(printout.language):
        ink = paper_ink()
        pages = printout.pages(body_of(sheet), ink)
    wanted = [(n, page) for n, page in enumerate(pages, 1) if ranges.isEmpty() or ranges.contains(n)]
    if not wanted:
        message = tr_count("There is only {count} page.", "There are only {count} pages.", len(pages))
        raise InputError(Issue(tr("Pages"), message, tr("Choose other pages to print.")))
    pictures = [QPicture() for _ in wanted]
    for done, (picture, (number, page)) in enumerate(zip(pictures, wanted, strict=True), 1):
        with QPainter(picture) as painter, in_language(printout.language):
            foot = tr("Page {page} of {pages}", page=format_number(number), pages=format_number(len(pages)))
            paint_page(painter, sheet, ink, printout, page, foot)
        monitor(done / len(wanted))
    return pictures


def send_pages(device: QPagedPaintDevice, pictures: Sequence[QPicture], monitor: Monitor) -> int:
    """Returns how many they are."""
    painter = QPainter()
    if not painter.begin(device):
        raise InputError(
            Issue(
                tr("Printer"),
                tr("The printer does not accept the pages."),
                tr("Check it, or export a PDF instead."),
            )
        )
    try:
        scale = pictures[0].logicalDpiX() / PIXELS_PER_INCH  # A picture scales itself from its own dots.
        painter.scale(scale, scale)
        for done, picture in enumerate(pictures):
            monitor(done / len(pictures))
            if done:
                device.newPage()
            painter.drawPicture(0, 0, picture)
    finally:
        painter.end()
    return len(pictures)
