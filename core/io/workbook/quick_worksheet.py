"""A worksheet that also takes whole rows as XML, which is several times quicker than cell by cell.

This is the only code that uses XlsxWriter's inner methods.
"""

from html import escape
from typing import Any

from xlsxwriter.worksheet import Worksheet


class QuickWorksheet(Worksheet):
    def append_row(self, row: int, width: int, cells: str) -> None:
        """`row` must be below all that have been written, and counts from 0."""
        self._check_dimensions(row, width - 1)
        self._write_single_row(row + 1)
        self.fh.write(f'<row r="{row + 1}">{cells}</row>')

    def text_xml(self, text: str) -> str:
        """What follows a cell's address and style."""
        is_plain = text.isprintable() and "_x" not in text
        safe = escape(text if is_plain else self._escape_control_characters(text), quote=False)
        return f' t="inlineStr"><is><t xml:space="preserve">{safe}</t></is></c>'


def style_xml(cell_format: Any) -> str:
    return f' s="{cell_format._get_xf_index()}"'
