"""PDF, PNG and SVG files. Each is made in memory, so that a failure leaves an older file whole."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize
from PySide6.QtGui import QImage, QImageWriter, QPageLayout, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from core.io.monitor import Monitor, part_of, unmonitored
from core.io.safe_write import replacing
from core.language import Language, in_language, tr
from gui.charts.gantt import Gantt
from gui.printing.chart_pages import Span, body_height, chart_printout
from gui.printing.page import (
    FOOT_HEIGHT,
    HEAD_HEIGHT,
    PIXELS_PER_INCH,
    Printout,
    body_of,
    draw_pages,
    paint_page,
    paper_ink,
    send_pages,
)
from gui.region import regional_paper_size

MARGIN_MILLIMETRES = 12
IMAGE_WIDTH, IMAGE_MARGIN = 1400, 16
MOST_IMAGE_ROWS = 200
PNG_SCALE = 2


def usual_layout() -> QPageLayout:
    is_letter = regional_paper_size() == "Letter"
    size = QPageSize(QPageSize.PageSizeId.Letter if is_letter else QPageSize.PageSizeId.A4)
    margins = QMarginsF(*[MARGIN_MILLIMETRES] * 4)
    return QPageLayout(size, QPageLayout.Orientation.Landscape, margins, QPageLayout.Unit.Millimeter)


def write_pdf(path: Path, printout: Printout, monitor: Monitor = unmonitored) -> None:
    buffer = _open_buffer()
    writer = QPdfWriter(buffer)
    writer.setPageLayout(usual_layout())
    writer.setResolution(PIXELS_PER_INCH)
    writer.setTitle(printout.name)
    writer.setCreator("Linewright")
    send_pages(writer, draw_pages(writer, printout, part_of(monitor, 0, 0.5)), part_of(monitor, 0.5, 1))
    _save(path, buffer)


def write_image(
    path: Path, gantt: Gantt, span: Span, is_stale: bool, top_row: int, language: Language
) -> None:
    """SVG or PNG, by the suffix. Of more rows than a picture can hold, it has those from `top_row` on."""
    with in_language(language):
        buffer = _image(gantt, span, is_stale, top_row, is_svg=path.suffix.lower() == ".svg")
    _save(path, buffer)


def _image(gantt: Gantt, span: Span, is_stale: bool, top_row: int, is_svg: bool) -> QBuffer:
    rows = min(len(gantt.rows.names), MOST_IMAGE_ROWS)
    printout = chart_printout(gantt, span, is_stale, min(top_row, len(gantt.rows.names) - rows))
    body = body_height(gantt, paper_ink(), rows, 44 if rows <= 30 else 24)
    size = QSize(IMAGE_WIDTH, round(body) + HEAD_HEIGHT + FOOT_HEIGHT + 2 * IMAGE_MARGIN)
    buffer = _open_buffer()
    if is_svg:
        drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # The version that can clip.
        drawing.setOutputDevice(buffer)
        drawing.setResolution(PIXELS_PER_INCH)
        drawing.setSize(size)
        drawing.setViewBox(QRectF(0, 0, size.width(), size.height()))
        drawing.setTitle(printout.name)
        drawing.setDescription(tr("A Gantt chart"))
        _paint_picture(drawing, size, printout)
    else:
        image = QImage(size * PNG_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(PNG_SCALE)
        _paint_picture(image, size, printout)
        QImageWriter(buffer, b"png").write(image)
    return buffer


def _paint_picture(device: QPaintDevice, size: QSize, printout: Printout) -> None:
    ink, whole = paper_ink(), QRectF(0, 0, size.width(), size.height())
    sheet = whole.marginsRemoved(QMarginsF(*[IMAGE_MARGIN] * 4))
    with QPainter(device) as painter:
        painter.fillRect(whole, ink.paper)
        paint_page(painter, sheet, ink, printout, printout.pages(body_of(sheet), ink)[0], "")


def _open_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    return buffer


def _save(path: Path, buffer: QBuffer) -> None:
    with replacing(path) as stream:
        stream.write(buffer.data().data())
