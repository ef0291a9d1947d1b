"""Cells that hold an error, or a formula never calculated. The library reads both as empty."""

import html
import re
import zipfile
from pathlib import Path
from typing import NamedTuple

from core.io.archive_guard import column_number, xml_chunks

_SUSPECT = re.compile(rb't="e"|<(?:\w+:)?f[ >/]')
_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*)(?<!/)>((?:[^<]++|<(?!/?(?:\w+:)?c[\s>]))*+)")
_ADDRESS = re.compile(rb'\br="([A-Z]{1,3})(\d{1,7})"')
_VALUE = re.compile(rb"<(?:\w+:)?[vt](?: [^<>]*)?>([^<]+)")


class BrokenCell(NamedTuple):
    fault: str
    remedy: str


_NOT_CALCULATED = BrokenCell(
    "Its formula has never been calculated.", "Open the workbook in Excel or LibreOffice, and save it."
)


def broken_cells(path: Path, title: str) -> dict[tuple[int, int], BrokenCell]:
    """By row and column, from 0. Only .xlsx and .xlsm files are searched."""
    if not zipfile.is_zipfile(path):
        return {}
    found = {}
    with zipfile.ZipFile(path) as archive:
        part = _part_of(archive, title)
        for chunk in xml_chunks(archive, part) if part else ():
            for attributes, content in _CELL.findall(chunk) if _SUSPECT.search(chunk) else ():
                if (cell := _fault(attributes, content)) and (address := _ADDRESS.search(attributes)):
                    found[int(address[2]) - 1, column_number(address[1]) - 1] = cell
    return found


def _fault(attributes: bytes, content: bytes) -> BrokenCell | None:
    value = _VALUE.search(content)
    if b't="e"' in attributes:
        shown = value[1][:20].decode(errors="replace") if value else "#VALUE!"
        return BrokenCell(f"It shows the error {shown}.", "Correct its formula, or type the value.")
    gives_empty_text = b't="str"' in attributes
    return _NOT_CALCULATED if not value and not gives_empty_text and _SUSPECT.search(content) else None


def _part_of(archive: zipfile.ZipFile, title: str) -> str | None:
    for sheet in _elements(archive, "xl/workbook.xml", "sheet"):
        if sheet.get("name") == title:
            for link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship"):
                part = "xl/" + link.get("Target", "").removeprefix("/").removeprefix("xl/")
                if link.get("Id") == sheet.get("id") and part in archive.namelist():
                    return part
    return None


def _elements(archive: zipfile.ZipFile, part: str, tag: str) -> list[dict[str, str]]:
    """The attributes of each element with that tag."""
    text = archive.read(part).decode(errors="replace") if part in archive.namelist() else ""
    return [
        {name: html.unescape(value) for name, value in re.findall(r'\b(\w+)="([^"]*)"', attributes)}
        for attributes in re.findall(rf"<(?:\w+:)?{tag}\s([^<]*)", text)
    ]
