"""Updates that wait until a view can be seen."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QTimer, SignalInstance
from PySide6.QtWidgets import QWidget


class LazyRefresh(QObject):
    """Calls `refresh` after any of the signals: once for a burst of them, and only for a visible widget.

    Each view refreshes in a turn of the event loop of its own, so input is handled between them.
    """

    def __init__(self, widget: QWidget, refresh: Callable[[], None], *signals: SignalInstance) -> None:
        super().__init__(widget)
        self._widget, self._refresh = widget, refresh
        self._is_due = True
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._refresh_if_visible)
        widget.installEventFilter(self)
        for signal in signals:
            signal.connect(self.request)

    def request(self) -> None:
        self._is_due = True
        self._timer.start()

    def flush(self) -> None:
        """Catch up now, visible or not."""
        if self._is_due:
            self._is_due = False
            self._refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self.flush()
        elif event.type() == QEvent.Type.PaletteChange:
            self.request()
        return False

    def _refresh_if_visible(self) -> None:
        if self._widget.isVisible():
            self.flush()
