"""The colours and fonts of charts."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPen

from gui.theme import DARK, LIGHT

# From Paul Tol's schemes for colour-blind readers: eight "light" colours, four darker ones, and a grey.
BAR_COLOURS = (
    "#77aadd", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#ee8866", "#bbcc33", "#aaaa00",
    "#4477aa", "#117733", "#882255", "#332288", "#cccccc",
)  # fmt: skip
LIGHT_COLOURS = 8
NO_COLOUR = len(BAR_COLOURS) - 1
BAR_TEXT = QColor("#14181f")


def blend(colour: QColor, other: QColor, share: float) -> QColor:
    """`share` of the way from one colour to the other."""
    pairs = ((colour.red(), other.red()), (colour.green(), other.green()), (colour.blue(), other.blue()))
    red, green, blue = (round(one + (two - one) * share) for one, two in pairs)
    return QColor(red, green, blue)


def faint(colour: QColor, alpha: float) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), round(255 * alpha))


def pen(colour: QColor, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(colour, width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin)


def late_colour(dark: bool) -> QColor:
    return QColor("#ff7b6b" if dark else "#c22a12")


def good_colour(dark: bool) -> QColor:
    return QColor("#4fd1b0" if dark else "#00755e")


class Lettering:
    """A font whose size is in pixels, so that it scales with the rest of a drawing on any device."""

    def __init__(self, font: QFont, pixels: int, bold: bool = False) -> None:
        self.font = QFont(font)
        self.font.setPixelSize(pixels)
        self.font.setBold(bold)
        self._metrics = QFontMetricsF(self.font)
        self.height = self._metrics.height()
        self._widths: dict[str, float] = {}

    def width(self, text: str) -> float:
        if text not in self._widths:
            if len(self._widths) > 50_000:
                self._widths.clear()
            self._widths[text] = self._metrics.horizontalAdvance(text)
        return self._widths[text]

    def elided(self, text: str, width: float) -> str:
        if self.width(text) <= width:
            return text
        return self._metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, width)


class Ink:
    def __init__(self, font: QFont, dark: bool = False, pixels: int | None = None) -> None:
        theme = DARK if dark else LIGHT
        self.paper, self.margin, self.line = QColor(theme.base), QColor(theme.stripe), QColor(theme.line)
        self.text, self.quiet, self.accent = QColor(theme.text), QColor(theme.quiet_text), QColor(theme.link)
        self.grid = blend(self.paper, self.line, 0.45)
        self.off = faint(QColor("#33383f" if dark else "#e2e5ea"), 0.8)
        self.changeover = blend(self.paper, self.quiet, 0.16)
        self.late, self.good = late_colour(dark), good_colour(dark)
        self.bars = [QColor(colour) for colour in BAR_COLOURS]
        self.dimmed = [blend(colour, self.paper, 0.66) for colour in self.bars]
        self.bar_text = [
            BAR_TEXT if c.lightness() > 125 or n < LIGHT_COLOURS else QColor("white")
            for n, c in enumerate(self.bars)
        ]
        pixels = pixels or QFontInfo(font).pixelSize()
        self.normal, self.bold = Lettering(font, pixels), Lettering(font, pixels, bold=True)
        self.small = Lettering(font, max(8, round(pixels * 0.88)))
