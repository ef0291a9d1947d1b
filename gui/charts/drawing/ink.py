"""The colours and fonts of charts."""

from functools import lru_cache
from unicodedata import east_asian_width

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPen, QStaticText, QTextLayout, qGray
from PySide6.QtWidgets import QWidget

from core.io.palette import BAR_COLOURS
from gui.theme import DARK, LIGHT, is_dark

BAR_TEXT = QColor("#14181f")


def blend(colour: QColor, other: QColor, share: float) -> QColor:
    """`share` of the way from one colour to the other."""
    pairs = ((colour.red(), other.red()), (colour.green(), other.green()), (colour.blue(), other.blue()))
    red, green, blue = (round(one + (two - one) * share) for one, two in pairs)
    return QColor(red, green, blue)


def _is_light(colour: QColor) -> bool:
    return qGray(colour.rgb()) > 128


def is_wide_script(text: str) -> bool:
    """Whether it has Chinese, Japanese or Korean letters, which are taller than Latin ones."""
    return not text.isascii() and any(east_asian_width(letter) in "WF" for letter in text)


def faint(colour: QColor, alpha: float) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), round(255 * alpha))


def pen(colour: QColor, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(colour, width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin)


class Lettering:
    """A font whose size is in pixels, so that it scales with the rest of a drawing on any device."""

    def __init__(self, font: QFont, pixels: int, bold: bool = False) -> None:
        self.font = QFont(font)
        self.font.setPixelSize(pixels)
        self.font.setBold(bold)
        self._metrics = QFontMetricsF(self.font)
        self.height = self._metrics.height()
        self.pitch = pixels + 1  # From line to line, where room is short.
        self._widths: dict[str, float] = {}
        self._laid_out: dict[str, tuple[QStaticText, float]] = {}

    def width(self, text: str) -> float:
        if text not in self._widths:
            if len(self._widths) > 50_000:
                self._widths.clear()
            self._widths[text] = self._metrics.horizontalAdvance(text)
        return self._widths[text]

    def laid_out(self, text: str) -> tuple[QStaticText, float]:
        """With its height. It is drawn several times faster than a text that has to be shaped anew."""
        if text not in self._laid_out:
            if len(self._laid_out) > 5_000:
                self._laid_out.clear()
            static, height = QStaticText(text), self.height
            static.setTextFormat(Qt.TextFormat.PlainText)
            if is_wide_script(text):  # It may come from another font, whose lines are higher.
                static.prepare(font=self.font)
                height = static.size().height()
            self._laid_out[text] = static, height
        return self._laid_out[text]

    def wrapped(self, text: str, width: float) -> list[str]:
        """Broken into lines where its language allows, which in Chinese needs no space."""
        layout, units, lines = QTextLayout(text, self.font), text.encode("utf-16-le"), []
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            first = 2 * line.textStart()  # Qt counts UTF-16 units.
            lines.append(units[first : first + 2 * line.textLength()].decode("utf-16-le").strip())
        layout.endLayout()
        return lines

    def elided(self, text: str, width: float) -> str:
        if self.width(text) <= width:
            return text
        return self._metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, width)


def ink_of(widget: QWidget) -> "Ink":
    """For the widget's font and theme."""
    return _shared_ink(widget.font().toString(), is_dark(widget.palette()), widget.fontInfo().pixelSize())


@lru_cache(maxsize=8)
def _shared_ink(font_name: str, dark: bool, pixels: int) -> "Ink":
    font = QFont()
    font.fromString(font_name)
    return Ink(font, pixels, dark)


class Ink:
    def __init__(self, font: QFont, pixels: int, dark: bool = False) -> None:
        theme = DARK if dark else LIGHT
        self.paper, self.margin, self.line = QColor(theme.base), QColor(theme.stripe), QColor(theme.line)
        self.text, self.quiet, self.accent = QColor(theme.text), QColor(theme.quiet_text), QColor(theme.link)
        self.grid = blend(self.paper, self.line, 0.45)
        self.off = faint(QColor("#33383f" if dark else "#e2e5ea"), 0.8)
        self.changeover = blend(self.paper, self.quiet, 0.16)
        self.amount, self.to_buy = QColor("#5b95d0"), QColor("#eeaa33")
        self.cleaning = blend(self.paper, QColor("#19b5d6"), 0.45)
        self.on_duty = blend(self.paper, self.amount, 0.16)
        self.lid = QColor("#dfe5f0" if dark else "#39445c")
        self.late = QColor("#ff7b6b" if dark else "#c22a12")
        self.late_mark = QColor("#ff3b30") if dark else self.late  # Stronger than any bar's colour.
        self.good = QColor("#4fd1b0" if dark else "#00755e")
        self.bars = [QColor(colour) for colour in BAR_COLOURS]
        self.dimmed = [blend(colour, self.paper, 0.66) for colour in self.bars]
        self.edges = [blend(c, BAR_TEXT if _is_light(c) else QColor("white"), 0.3) for c in self.bars]
        self.dimmed_edges = [blend(colour, self.paper, 0.55) for colour in self.edges]
        self.bar_text = [BAR_TEXT if _is_light(colour) else QColor("white") for colour in self.bars]
        self.normal, self.bold = Lettering(font, pixels), Lettering(font, pixels, bold=True)
        self.small = Lettering(font, max(8, round(pixels * 0.88)))
