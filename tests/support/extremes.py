"""Files at and past the limits. Each function writes one into a folder and returns its path."""

import json
from itertools import repeat

from openpyxl.xml.constants import SHEET_MAIN_NS

from core.io.files import write_blank_template
from core.model import limits
from tests.support.workbooks import parts_of, write_parts

ORDERS_PART = "xl/worksheets/sheet3.xml"
DAYS = {
    "id": "days",
    "shifts": [{"days": ["mon", "tue", "wed", "thu", "fri"], "from": "06:00", "to": "14:00"}],
}


def _problem(folder, orders=2, steps=1, hours=1, order=None, **keys):
    routing = [{"id": f"o{n}", "options": [{"machine": "M0", "duration": hours}]} for n in range(steps)]
    data = {
        "format": 1,
        "kind": "shop",
        "time_unit": "h",
        "start": "2027-03-01T06:00",
        "machines": [{"id": "M0"}],
        "products": [{"id": "P", "operations": routing}],
        "jobs": [{"id": f"J{n}", "product": "P", **(order or {})} for n in range(orders)],
        "objective": [{"makespan": 1}],
    }
    return _text(folder, json.dumps(data | keys))


def _text(folder, text):
    (path := folder / "problem.json").write_text(text, "utf-8")
    return path


def _workbook(folder, rows=b"", **other_parts):
    write_blank_template(path := folder / "problem.xlsx")
    parts = parts_of(path)
    parts[ORDERS_PART] = parts[ORDERS_PART].replace(b"</sheetData>", rows + b"</sheetData>")
    return write_parts(path, parts | other_parts)


def _on_shifts(count, calendar=DAYS):
    return {"calendars": [calendar], "machines": [{"id": f"M{n}", "calendar": "days"} for n in range(count)]}


def no_working_time(folder):
    return _problem(folder, **_on_shifts(1, {"id": "days", "shifts": []}))


def cycle(folder):
    return _problem(folder, jobs=[{"id": a, "product": "P", "after": [b]} for a, b in ("AB", "BC", "CA")])


def duplicate_id(folder):
    return _problem(folder, order={"id": "Twin"})


def not_a_number(folder):
    return _problem(folder, hours=float("nan"))


def negative_time(folder):
    return _problem(folder, hours=-1)


def huge_time(folder):
    return _problem(folder, hours=1e300)


def huge_quantity(folder):
    return _problem(folder, order={"quantity": 10**400})


def fits_no_shift(folder):
    step = {"id": "bake", "pausable": False, "options": [{"machine": "M0", "duration": 9}]}
    return _problem(folder, products=[{"id": "P", "operations": [step]}], **_on_shifts(1))


def large_file(folder):
    with (path := folder / "problem.json").open("wb") as stream:
        stream.truncate(limits.MAX_FILE_BYTES + 1)
    return path


def deep_nesting(folder):
    return _text(folder, '{"jobs": ' + "[" * 100_000 + "]" * 100_000 + "}")


def many_lists(folder):
    return _text(folder, '{"jobs": [' + "[]," * limits.MAX_JSON_CONTAINERS + "[]]}")


def many_operations(folder):
    return _problem(folder, orders=3_000, steps=3_000)


def many_machines(folder):
    return _problem(folder, machines=[{"id": f"M{n}"} for n in range(limits.MAX_MACHINES + 1)])


def large_matrix(folder):
    size = limits.MAX_FAMILIES_PER_TABLE + 1
    return _problem(
        folder, changeovers=[{"families": [*map(str, range(size))], "matrix": [[1] * size] * size}]
    )


def many_tables(folder):
    tables = [{"families": ["P"], "matrix": [[0]]}] * 20_000
    return _problem(folder, changeovers=tables, machines=[{"id": f"M{n}"} for n in range(4_000)])


def long_horizon(folder):
    return _problem(folder, orders=200, hours=2_000, **_on_shifts(1))


def far_due_date(folder):
    return _problem(folder, order={"due": "2900-01-01"}, **_on_shifts(1))


def many_shifts(folder):
    shifts = [
        {"from": f"{n // 60:02}:{n % 60:02}", "to": f"{n // 60:02}:{n % 60:02}:30"} for n in range(1_440)
    ]
    return _problem(
        folder, order={"release": "2070-01-01"}, **_on_shifts(1, {"id": "days", "shifts": shifts})
    )


def many_machines_far_ahead(folder):
    return _problem(folder, order={"release": "2070-01-01"}, **_on_shifts(4_000))


def large_when_unpacked(folder):
    filling = repeat(b" " * 2**20, limits.MAX_UNPACKED_BYTES // 2**20 + 1)
    return _workbook(folder, **{"xl/sharedStrings.xml": filling})


def stray_cell(folder):
    return _workbook(folder, b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>')


def stray_cell_without_address(folder):
    return _workbook(folder, b'<row r="1048576">' + b"<c><v>1</v></c>" * 16_000 + b"</row>")


def repeated_long_text(folder):
    rows = b"".join(b'<row r="%d">' % n + b'<c t="s"><v>0</v></c>' * 10 + b"</row>" for n in range(9, 30_000))
    texts = f'<sst xmlns="{SHEET_MAIN_NS}"><si><t>{"x" * 30_000}</t></si></sst>'
    return _workbook(folder, rows, **{"xl/sharedStrings.xml": texts.encode()})


def repeated_cells_in_ods(folder):
    cell = (
        '<table:table-cell table:number-columns-repeated="16000" office:value-type="float" office:value="1"/>'
    )
    row = f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>'
    names = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table")
    )
    table = f'<table:table table:name="Settings">{row}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    parts = {
        "mimetype": b"application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": b"<manifest/>",
        "content.xml": f"<office:document-content {names}>{body}</office:document-content>".encode(),
    }
    return write_parts(folder / "problem.ods", parts)


def long_routing_that_skips(folder):
    steps = 30_000
    routing = [
        {
            "id": f"o{n}",
            "options": [{"machine": "M0", "duration": 1, "skips": [f"o{steps - 1}"][: steps - 1 - n]}],
        }
        for n in range(steps)
    ]
    return _problem(folder, orders=1, products=[{"id": "P", "operations": routing}])


def long_routing(folder):
    return _problem(folder, orders=1, steps=30_000)


def many_orders(folder):
    return _problem(folder, orders=100_000, hours=0.1, **_on_shifts(1))


def long_chain_of_orders(folder):
    jobs = [{"id": f"J{n}", "product": "P", "after": [f"J{n - 1}"][:n]} for n in range(20_000)]
    return _problem(folder, jobs=jobs)


# Each with words that its refusal must hold.
PAST_A_LIMIT = {
    large_file: "limit of 200 MB",
    deep_nesting: "nesting is deeper",
    many_lists: "more lists and objects",
    many_operations: "9,000,000 operations",
    many_machines: "5,001 machines",
    large_matrix: "2,001 families",
    many_tables: "changeover tables",
    long_horizon: "horizon limit",
    far_due_date: "years from the start",
    many_shifts: "shifts",
    many_machines_far_ahead: "shifts",
    long_routing_that_skips: "30,000 operations",
    large_when_unpacked: "Unpacked it takes",
    stray_cell: "column XFD",
    stray_cell_without_address: "20,000,000 cells",
    repeated_long_text: "Unpacked it takes",
    repeated_cells_in_ods: "20,000,000 cells",
}
SENSELESS = {
    no_working_time: "no working time",
    cycle: "wait for each other",
    duplicate_id: "Twin",
    not_a_number: "duration",
    negative_time: "negative",
    huge_time: "duration",
    huge_quantity: "quantity",
    fits_no_shift: "fits no shift",
}
WITHIN_THE_LIMITS = (long_routing, long_chain_of_orders, many_orders)
