"""Choosing the language of the papers, in the dialogs that make them."""

from PySide6.QtWidgets import QComboBox

from core.language import tr
from core.language.catalogues import language_codes
from gui.language import NO_CHOICE, PAPERS_KEY, choose_code, chosen_code, language_name


class PaperLanguageBox(QComboBox):
    """It is the same setting as in the menu."""

    def __init__(self) -> None:
        super().__init__()
        # Translators: The papers have the same language as the window.
        self.addItem(tr("As the window"), NO_CHOICE)
        for code in language_codes():
            self.addItem(language_name(code), code)
        self.setCurrentIndex(self.findData(chosen_code(PAPERS_KEY)))

    def remember(self) -> None:
        choose_code(PAPERS_KEY, self.currentData())
