"""How this computer writes numbers and dates."""

from PySide6.QtCore import QLocale

from core.editing.notation import Notation


def system_notation() -> Notation:
    locale = QLocale()
    order = locale.dateFormat(QLocale.FormatType.ShortFormat)
    return Notation(not order.startswith("M"), "," if locale.decimalPoint() == "," else ".")
