"""One chart of a study's report."""

import math
from collections.abc import Sequence
from itertools import cycle, product

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from core.io.export.studies.report import Chart, Series
from core.language import format_number, joined, tr
from gui.charts.canvas import remove_export_entry
from gui.charts.drawing.ink import ink_of
from gui.charts.lazy import LazyRefresh
from gui.studies.measure_scale import MeasureScale

# Okabe and Ito's colours for colour-blind readers: those that show on both themes.
_COLOURS = ("#2f86d6", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#8a94a0")
_STYLES = {"━━": Qt.PenStyle.SolidLine, "╍╍": Qt.PenStyle.DashLine, "┉┉": Qt.PenStyle.DotLine}


class StudyPlot(QWidget):
    row_picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self.chosen_row: int | None = None
        self._scales: Sequence[MeasureScale] = ()
        axes = {side: _Axis(side) for side in ("left", "bottom")}
        self.plot = pg.PlotWidget(axisItems=axes, enableMenu=False)
        remove_export_entry(self.plot)
        self.plot.setMouseEnabled(False, False)
        self.plot.setAcceptDrops(False)
        self.plot.hideButtons()
        self.plot.showGrid(y=True, alpha=0.15)
        self.plot.getPlotItem().setContentsMargins(6, 12, 16, 4)
        self.legend = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True, margin=4)
        self.setMinimumHeight(190)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.legend)
        layout.addWidget(self.plot, 1)
        self._lazy = LazyRefresh(self, self._draw)

    def show_chart(
        self, chart: Chart | None, chosen_row: int | None = None, scales: Sequence[MeasureScale] = ()
    ) -> None:
        """`scales` word the two axes of a trade-off, the upright one first."""
        self.chart, self.chosen_row, self._scales = chart, chosen_row, scales
        self.setAccessibleName(joined(scale.title for scale in scales) or (chart.title if chart else ""))
        self._lazy.request()

    def _draw(self) -> None:
        chart, palette = self.chart, self.palette()
        self.plot.clear()
        self.legend.hide()
        self.plot.setBackground(palette.color(QPalette.ColorRole.Base))
        for side, title in (("left", chart and chart.up), ("bottom", chart and chart.across)):
            axis = self.plot.getAxis(side)
            axis.setLabel(title)
            axis.setPen(palette.color(QPalette.ColorRole.PlaceholderText))
            axis.setTextPen(palette.color(QPalette.ColorRole.PlaceholderText))
            self.plot.showAxis(side, chart is not None and bool(chart.table.rows))
        if chart is not None and chart.table.rows:
            {"curves": self._curves, "levels": self._levels, "points": self._points}[chart.kind](chart)
            self.plot.getViewBox().autoRange(padding=0.08 if self._scales else 0.04)
            ranges = reversed(self.plot.getViewBox().viewRange())
            for side, scale, (low, high) in zip(("left", "bottom"), self._scales, ranges, strict=False):
                ticks = scale.ticks(low, high)
                self.plot.getAxis(side).setTicks(None if ticks is None else [ticks])
                self.plot.getAxis(side).setLabel(scale.title)

    def _curves(self, chart: Chart) -> None:
        self.plot.setLogMode(x=True)
        looks, keys = cycle(product(_STYLES.items(), _COLOURS)), []
        for series, ((sign, style), colour) in zip(chart.series, looks, strict=False):
            pen = pg.mkPen(QColor(colour), width=2, style=style)
            self.plot.plot(*_values(chart, series), pen=pen, antialias=True, connect="finite")
            keys.append(f"<nobr><b style='color:{colour}'>{sign}</b> {series.name}</nobr>")
        self.legend.setText(" &nbsp;&nbsp; ".join(keys))
        self.legend.show()

    def _levels(self, chart: Chart) -> None:
        """The parameters side by side on one scale, so that the steepest matters most."""
        ink, ticks, every_value = ink_of(self), [], []
        for number, series in enumerate(chart.series):
            levels, ys = _values(chart, series)
            xs = [number * (len(levels) + 0.2) + at for at in range(len(levels))]
            dots = {"symbol": "o", "symbolSize": 8, "symbolPen": None, "symbolBrush": ink.accent}
            self.plot.plot(xs, ys, pen=pg.mkPen(ink.accent, width=2), antialias=True, **dots)
            # Long names take turns on two lines.
            captions = ["", "\n" * (1 + number % 2) + series.name, ""]
            ticks += [(x, f"{level:g}", c) for x, level, c in zip(xs, levels, captions, strict=True)]
            every_value += ys
        axis = self.plot.getAxis("bottom")
        axis.setTicks([[(x, level + caption) for x, level, caption in ticks]])
        font = self.font()
        font.setPointSizeF(0.88 * font.pointSizeF())
        axis.setTickFont(font)
        axis.setHeight(3 * self.fontMetrics().height() + 12)
        mean_pen = pg.mkPen(ink.quiet, style=Qt.PenStyle.DashLine)
        self.plot.addLine(y=sum(every_value) / len(every_value), pen=mean_pen)

    def _points(self, chart: Chart) -> None:
        ink, (xs, ys) = ink_of(self), _values(chart, chart.series[0])
        self.plot.plot(xs, ys, pen=pg.mkPen(ink.quiet, style=Qt.PenStyle.DashLine), antialias=True)
        rows = range(len(xs))
        self.dots = pg.ScatterPlotItem(
            xs,
            ys,
            data=list(rows),
            size=[17 if row == self.chosen_row else 12 for row in rows],
            brush=[QColor(_COLOURS[1]) if row == self.chosen_row else ink.accent for row in rows],
            pen=None,
            hoverable=True,
            hoverSize=17,
            tip=lambda x, y, data: self._tip(data, y, x),
        )
        self.dots.sigClicked.connect(lambda _, spots, *__: self.row_picked.emit(spots[0].data()))
        self.plot.addItem(self.dots)

    def _tip(self, row: int, *values: float) -> str:
        lines = (f"{scale.title}: {scale.text(at)}" for scale, at in zip(self._scales, values, strict=False))
        return "\n".join([tr("Plan {number}", number=row + 1), *lines])


class _Axis(pg.AxisItem):
    """Plain numbers, never powers of ten."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)

    def tickStrings(self, values: list[float], scale: float, spacing: float | None) -> list[str]:
        if self.logMode:
            texts = (f"{10**value:.6g}" for value in values)
            return [text if text.strip("0.") in ("1", "2", "5") else "" for text in texts]
        decimals = max(0, math.ceil(-math.log10(spacing or 1)))
        return [format_number(value, f",.{decimals}f") for value in values]


def _values(chart: Chart, series: Series) -> tuple[list[float], list[float]]:
    rows = [chart.table.rows[row] for row in series.rows]
    xs, ys = (
        [math.nan if (v := row[at]) is None else float(v) for row in rows] for at in (series.x, series.y)
    )
    return xs, ys
