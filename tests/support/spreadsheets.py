"""Planners' spreadsheets written in a few lines, and what was read from them in plain values."""

import argparse
import csv
import shlex
import shutil
import subprocess
from datetime import datetime

import openpyxl
import pytest
from msgspec.structs import asdict

from core.cli.import_flags import add_import_flags, import_options
from core.io.files import read_valid_project
from core.io.importing import ImportOptions
from core.model import InputError
from core.model.calendar import working_stretches
from core.model.time import DAY, to_datetime
from tests.support.cases import DATA

SAMPLES = DATA / "spreadsheets"
MONDAY = datetime(2027, 3, 1)

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed.")


def text_file(folder, text, name="orders.csv", encoding="utf-8"):
    (path := folder / name).write_bytes(text.encode(encoding))
    return path


def tables(folder, sheets):
    """A folder with a CSV file for each sheet, which is given as `rows_of` takes it."""
    (path := folder / "export").mkdir(exist_ok=True)
    for name, text in sheets.items():
        rows = [[cell.strip() for cell in line.split("|")] for line in text.replace(" / ", "\n").split("\n")]
        with (path / f"{name}.csv").open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream).writerows(row + [""] * (max(map(len, rows)) - len(row)) for row in rows)
    return path


def flagged(flags):
    """Flags of the command line, as the options that `read` and `refusal` take."""
    add_import_flags(parser := argparse.ArgumentParser())
    options = asdict(import_options(parser.parse_args(shlex.split(flags))))
    return {name: value for name, value in options.items() if value is not None}


def workbook(folder, sheets, merged=(), is_1904=False, name="orders.xlsx"):
    """A sheet is a list of rows, or text as `rows_of` takes it. A cell may be (value, number format)."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    if is_1904:
        book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for number, row in enumerate(rows_of(rows) if isinstance(rows, str) else rows, 1):
            for column, value in enumerate(row, 1):
                cell = sheet.cell(number, column, value[0] if isinstance(value, tuple) else value)
                if isinstance(value, tuple):
                    cell.number_format = value[1]
    for span in merged:
        title, _, cells = span.rpartition("!")
        (book[title] if title else book.worksheets[0]).merge_cells(cells)
    book.save(path := folder / name)
    return path


def rows_of(text):
    """Rows are parted by " / " or a new line, and cells by "|". Plain numbers become numbers."""

    def value(cell):
        is_number = cell.replace(".", "", 1).isdigit() and (cell[0] != "0" or cell[1:2] in ("", "."))
        return float(cell) if is_number else cell or None

    return [
        [value(cell.strip()) for cell in line.split("|")] for line in text.replace(" / ", "\n").split("\n")
    ]


def read(path, **options):
    return read_valid_project(path, ImportOptions(**{"start": MONDAY} | options)).problem


def refusal(path, **options):
    with pytest.raises(InputError) as caught:
        read(path, **options)
    return str(caught.value)


def minutes(problem):
    """{order: [{machine: minutes}, …]}"""
    return {
        job.id: [
            {option.machine: option.seconds_for(job.quantity) / 60 for option in operation.options}
            for operation in problem.operations_of(job)
        ]
        for job in problem.jobs
    }


def due_dates(problem):
    return [job.due and f"{to_datetime(job.due, problem.start):%Y-%m-%d %H:%M}" for job in problem.jobs]


def changeover(problem, machine, before, after):
    """In minutes, between two orders."""
    pair = [problem.family_of(problem.job_by_id[name]) for name in (before, after)]
    for table in problem.changeovers:
        if (table.machines is None or machine in table.machines) and set(pair) <= set(table.families):
            return table.matrix[table.families.index(pair[0])][table.families.index(pair[1])] / 60
    return 0


def working_hours(problem, machine):
    """The first week's stretches, in hours since the start."""
    stretches = working_stretches(problem, problem.machine_by_id[machine], 7 * DAY)
    return [(begin / 3600, end / 3600) for begin, end in stretches]


def saved_by_libreoffice(paths, suffix, folder):
    """`folder` is a test's own. The tests of one process share a profile, which takes long to make."""
    profile = f"-env:UserInstallation={(folder.parent / 'libreoffice').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", folder / suffix, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [folder / suffix / f"{path.stem}.{suffix}" for path in paths]
