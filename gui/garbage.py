"""Collecting reference cycles on the window's thread only.

Python collects on whichever thread happens to allocate, and a Qt object that dies on a worker thread crashes.
"""

import gc
import itertools

from PySide6.QtCore import QObject, QTimer

INTERVAL_MILLISECONDS = 500
TICKS_BETWEEN_FULL_COLLECTIONS = 1200  # A full one walks every order and plan in the undo history.


def collect_on_main_thread(owner: QObject) -> None:
    gc.disable()
    ticks = itertools.count(1)
    timer = QTimer(owner, interval=INTERVAL_MILLISECONDS)
    timer.timeout.connect(lambda: gc.collect(_oldest_generation(next(ticks))))
    timer.start()


def _oldest_generation(tick: int) -> int:
    if tick % TICKS_BETWEEN_FULL_COLLECTIONS == 0:
        return 2
    return tick % 2
