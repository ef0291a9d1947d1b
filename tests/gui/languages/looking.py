"""Looking at a screen or a paper: for English that is left, and for text that does not fit."""

from msgspec import Struct
from msgspec.structs import astuple
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from core.solvers.published.methods import PUBLISHED_METHODS
from gui.language import language_name
from tests.gui.languages.clipping import clipped_in
from tests.gui.languages.screen_texts import drawn_texts, held_texts
from tests.support.pseudo_language import plain_words

# These are the same in every language.
NAMES = "Linewright Excel CSV PDF PNG SVG HTML JSON ERP OK Ctrl Shift Alt F xlsx json csv pdf html"
# The methods of the research papers stay English. They pass as whole texts, to hide no other miss.
ENGLISH_TEXTS = {text for method in PUBLISHED_METHODS for text in (method.title, method.summary)}


class Look:
    """Collects faults, so that one run lists them all. The fixture fails the test if there are any."""

    def __init__(self, is_pseudo, folder):
        self.is_pseudo, self.folder = is_pseudo, folder
        self.seen, self.faults = [], []
        self._own = {NAMES, *map(language_name, ("en", "de", "es", "pt_BR", "zh_CN"))}

    def own(self, *data):
        """Declares the planner's own words, which are not translated: texts, or a problem's names."""
        self._own.update(text for each in data for text in _texts_in(each))

    def at(self, name, widget):
        """A window, a dialog, a menu or a part of one: what it draws, and its tips, lists and other tabs."""
        QApplication.processEvents()
        self.at_texts(name, [*held_texts(widget), *drawn_texts(widget.render)] if self.is_pseudo else [])
        if self.folder:
            self.faults += [f"{name}: {fault}" for fault in clipped_in(widget)]
            self.keep_picture(name, widget.grab())

    def at_dialog(self, name, open_it, then=None):
        """For a dialog that blocks. `then(dialog)` may go on working it; if it stays open it is cancelled."""
        errors, timer = [], QTimer(interval=0)

        def visit():
            if (dialog := QApplication.activeModalWidget() or QApplication.activePopupWidget()) is not before:
                timer.stop()
                try:
                    self.at(name, dialog)
                    if then:
                        then(dialog)
                except Exception as error:
                    errors.append(error)
                if dialog.isVisible():
                    dialog.reject() if hasattr(dialog, "reject") else dialog.close()

        before = QApplication.activeModalWidget()
        timer.timeout.connect(visit)
        timer.start()
        open_it()
        if timer.isActive():  # It was opened without blocking.
            visit()
        has_opened = not timer.isActive()
        timer.stop()
        assert has_opened, f"No dialog opened for {name}."
        if errors:
            raise errors[0]

    def at_texts(self, name, texts):
        """For what is no widget, such as a page's drawn texts, a sheet's cells or a list of messages."""
        self.seen.append(name)
        if self.is_pseudo:
            for text in dict.fromkeys(map(str, texts)):
                if text not in ENGLISH_TEXTS and (words := plain_words(text, self._own)):
                    self.faults.append(f"{name}: English {words} in {text[:160]!r}")

    def keep_picture(self, name, picture):
        if self.folder:
            self.folder.mkdir(parents=True, exist_ok=True)
            picture.save(str(self.folder / f"{name}.png"))


def _texts_in(data):
    if isinstance(data, str):
        yield data
    elif isinstance(data, Struct):
        yield from _texts_in(astuple(data))
    elif isinstance(data, dict):
        yield from _texts_in(list(data.items()))
    elif isinstance(data, list | tuple | set | frozenset):
        for each in data:
            yield from _texts_in(each)
