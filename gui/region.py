"""What follows from the computer's region, whatever the language."""

from PySide6.QtCore import QLocale

from core.io.paper_size import PaperSize, paper_size_in


def regional_paper_size() -> PaperSize:
    return paper_size_in(QLocale.territoryToCode(QLocale.system().territory()))
