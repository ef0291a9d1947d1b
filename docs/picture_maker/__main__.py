"""Follows the guide in one language, and saves its pictures in docs/pictures/CODE. It needs no display."""

import argparse
import faulthandler
import os
import sys
import tempfile
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import qInstallMessageHandler

from core.language.catalogues import language_codes
from docs.picture_maker.album import Album
from docs.picture_maker.layouts import picture_layouts
from docs.picture_maker.shop_words import shop_words
from docs.picture_maker.two_days import picture_two_days
from gui.app import create_application
from gui.theme import choose_theme

PICTURES = Path(__file__).parents[1] / "pictures"
MOST_SECONDS = 600  # An unexpected message box would wait for ever.


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m docs.picture_maker", description=__doc__)
    parser.add_argument("code", choices=language_codes(), help="the language")
    parser.add_argument("--into", type=Path, help="another folder for the pictures")
    parser.add_argument("--files", type=Path, help="a folder in which to keep the spreadsheets and papers")
    arguments = parser.parse_args()
    faulthandler.dump_traceback_later(MOST_SECONDS, exit=True)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        _start_application(arguments.code, home)
        album, words = Album(arguments.into or PICTURES / arguments.code), shop_words(arguments.code)
        files = (arguments.files or Path(home)).absolute()
        files.mkdir(parents=True, exist_ok=True)
        picture_layouts(album, words, files)
        picture_two_days(album, words, files)


def _start_application(code: str, home: str) -> None:
    """The pictures must not depend on the settings or the region of whoever makes them."""
    os.environ.update(LINEWRIGHT_HOME=home, LINEWRIGHT_LANGUAGE=code, LC_ALL="C.UTF-8")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    create_application()
    qInstallMessageHandler(lambda *_: None)  # With no screen, Qt warns about each window.
    choose_theme("light")
    sys.excepthook = _stop


def _stop(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """Qt would go on after an error in a slot, and the window would show a message box."""
    traceback.print_exception(kind, error, trace)
    os._exit(1)


if __name__ == "__main__":
    main()
