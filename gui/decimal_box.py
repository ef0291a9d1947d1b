"""A field for a number, which takes a decimal point as well as a decimal comma."""

import re
import unicodedata

from PySide6.QtGui import QValidator
from PySide6.QtWidgets import QDoubleSpinBox

_WITH_ONE_MARK = re.compile(r"([-+]?\d*)([.,])(\d*)")


class DecimalBox(QDoubleSpinBox):
    """Qt's own drops the mark that the computer's region does not use for decimals, and reads 1,5 as 15."""

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        state, _, _ = super().validate(self._regional(text), position)
        return state, text, position

    def valueFromText(self, text: str) -> float:
        return super().valueFromText(self._regional(text))

    def _regional(self, text: str) -> str:
        typed = text.removeprefix(self.prefix()).removesuffix(self.suffix()).strip()
        # A Chinese keyboard types wide digits and marks.
        number = unicodedata.normalize("NFKC", typed).replace("。", ".")
        if match := _WITH_ONE_MARK.fullmatch(number):
            whole, mark, rest = match.groups()
            is_grouping = mark == self.locale().groupSeparator() and len(rest) == 3 and whole.strip("+-0")
            number = whole + ("" if is_grouping else self.locale().decimalPoint()) + rest
        elif not number.isdecimal():
            return text
        return f"{self.prefix()}{number}{self.suffix()}"
