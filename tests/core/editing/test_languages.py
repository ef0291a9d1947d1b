"""What a table shows or copies can be typed and pasted back, in the planner's language and in English."""

from datetime import datetime

import pytest
from msgspec.structs import replace
from openpyxl import load_workbook

from core.cells.notation import Notation, Scale
from core.cells.time_kinds import DATE_TIME, DAYS, MOMENT
from core.editing.paste import block_text
from core.editing.pasted_headings import headed_columns
from core.editing.tables import tables_of
from core.editing.tables.changeovers import Matrix
from core.io.files import read_project, write_project
from core.language import ENGLISH, Language, in_language, tr
from core.model import InputError
from core.model.features import TOPICS
from core.model.shop import WEEKDAYS
from tests.support.editing import Desk, bundled
from tests.support.every_field import every_field_project
from tests.support.pseudo_language import PSEUDO, plain_words
from tests.support.workbooks import cell, edited

REGIONS = {
    "de": (Language("de", "de_DE", ",", "."), Notation("comma", "day-first")),
    "es": (Language("es", "es_ES", ",", "."), Notation("comma", "day-first")),
    "pt_BR": (Language("pt_BR", "pt_BR", ",", "."), Notation("comma", "day-first")),
    "zh_CN": (Language("zh_CN", "zh_CN"), Notation("point", "year-first")),
    "en_US": (Language("en", "en_US"), Notation("point", "month-first")),
    "pseudo": (PSEUDO, Notation("comma", "day-first")),
}
SHOP = every_field_project().problem


@pytest.fixture(params=REGIONS)
def notation(request):
    language, notation = REGIONS[request.param]
    if language is PSEUDO:
        request.getfixturevalue("pseudo_catalogue")
    with in_language(language):
        yield notation


def desk_with_every_rule(problem, notation):
    desk = Desk(problem, notation=notation)
    project = replace(desk.snapshot.project, shown_rules=tuple(topic.key for topic in TOPICS))
    desk.snapshot = desk.snapshot._replace(project=project)
    return desk


def every_sheet(notation):
    for problem in (SHOP, bundled("product-mix")):
        yield from map(desk_with_every_rule(problem, notation).sheet, tables_of(problem))


def headings_of(sheet):
    return [column.heading(sheet.context.scale) for column in sheet.columns]


def copied(sheet):
    rows = ([sheet.text(row, column) for column in sheet.columns] for row in range(len(sheet.rows)))
    return block_text([headings_of(sheet), *rows])


def test_every_cell_reads_back_as_it_is_copied_and_as_english_copies_it(notation):
    for sheet in every_sheet(notation):
        cells = [(row, column) for row in range(len(sheet.rows)) for column in sheet.columns]
        for row, column in cells:
            value = sheet.value(row, column)
            if value is None or column.key.startswith("extra:"):
                continue
            with in_language(ENGLISH):
                texts = [sheet.text(row, column)]
            texts.append(sheet.text(row, column))
            if column.kind.shape != "number":  # A number is shown rounded.
                texts.append(sheet.shown(row, column))
            for text in texts:
                expected = pytest.approx(value) if isinstance(value, float) else value
                assert column.read(text, sheet.context) == expected, (sheet.table.key, column.key, text)


def test_every_heading_finds_its_column_in_both_languages(notation):
    for sheet in every_sheet(notation):
        if isinstance(sheet.table, Matrix) or sheet.table.is_form:
            continue
        with in_language(ENGLISH):
            english = headings_of(sheet)
        usual = {at: c.key for at, c in enumerate(sheet.columns) if not c.has_planners_title}
        for headings in (headings_of(sheet), english):
            found = headed_columns(
                sheet, [headings[at] if at in usual else "" for at in range(len(headings))]
            )
            assert {at: match.column.key for at, match in found.items()} == usual, headings


def test_a_heading_brings_its_unit_from_another_project(notation):
    in_hours = Desk(replace(SHOP, time_unit="h"), notation=notation).sheet("attribute_changeovers")
    in_minutes = Desk(SHOP, notation=notation)
    block = [headings_of(in_hours)[:2], [SHOP.attribute_changeovers[0].attribute, "2"]]
    in_minutes.paste("attribute_changeovers", block_text(block))
    assert in_minutes.problem.attribute_changeovers[0].time == 7200


def test_a_copied_table_fills_an_empty_one(notation):
    source = desk_with_every_rule(SHOP, notation)
    table = SHOP.changeovers[0]
    emptied = replace(table, families=(), matrix=(), initial=())
    target = desk_with_every_rule(replace(SHOP, changeovers=(emptied,), jobs=(), calendars=()), notation)
    for key in ("changeovers/0", "shifts", "jobs"):
        target.paste(key, copied(source.sheet(key)))
    assert not target.snapshot.project.unread_cells
    assert target.problem.changeovers == (table,)
    assert [each.shifts for each in target.problem.calendars] == [each.shifts for each in SHOP.calendars]
    for pasted, job in zip(target.problem.jobs, SHOP.jobs, strict=True):
        assert (pasted.due, pasted.quantity, pasted.attributes) == (job.due, job.quantity, job.attributes)


def test_every_month_and_weekday_reads_back(notation):
    scale = Scale("min", datetime(2027, 1, 1), notation=notation, in_window=True)
    for month in range(1, 13):
        moment = datetime(2027, month, 13 - month, 14, 30)
        assert DATE_TIME.read(DATE_TIME.shown(moment, scale), scale) == moment
    for first in range(7):
        for days in (WEEKDAYS[first:], WEEKDAYS[first::2], WEEKDAYS[:first]):
            assert DAYS.read(DAYS.text(days, scale), scale) == days


@pytest.mark.parametrize(
    ("region", "date", "days", "quantity"),
    [
        ("de", "3. März 2027", "Mo bis Mi", "1.250,5"),
        ("es", "3 de marzo de 2027", "lunes a miércoles", "1.250,5"),
        ("pt_BR", "3 de mar. de 2027", "seg-qua", "1.250,5"),
        ("zh_CN", "2027年3月3日", "周一至周三", "1,250.5"),
    ],
)
def test_what_a_planner_would_type(region, date, days, quantity):
    language, notation = REGIONS[region]
    with in_language(language):
        sheet = Desk(SHOP, notation=notation).sheet("jobs")
        scale = sheet.context.scale
        assert MOMENT.read(date, scale) == 42 * 3600
        assert DAYS.read(days, scale) == ("mon", "tue", "wed")
        assert sheet.column_by_key["quantity"].read(quantity, sheet.context) == 1250.5


def test_wide_commas_and_colons_separate_names():
    sheet = Desk(SHOP).sheet("routings")
    assert sheet.column_by_key["needs"].read("crew：2，Ann", sheet.context) == {"crew": 2, "Ann": 1}


def test_an_attribute_with_three_decimals_stays_a_number():
    sheet = Desk(SHOP, notation=Notation("comma", "day-first")).sheet("jobs")
    column = sheet.column_by_key["attributes:width"]
    assert column.read(column.text(1.125, sheet.context.scale), sheet.context) == 1.125


def test_no_heading_note_or_choice_is_left_in_english(pseudo_language):
    for sheet in every_sheet(Notation("comma", "day-first")):
        table, scale = sheet.table, sheet.context.scale
        texts = [table.shown_title, tr(table.note), tr(table.add_prompt), tr(table.duplicate_remedy)]
        for column in (each for each in sheet.columns if not each.has_planners_title):
            heading = column.heading(scale).removesuffix(column.item or "")
            texts += [heading, tr(column.note), tr(column.if_empty), *map(tr, column.kind.labels.values())]
        assert not [text for text in texts if plain_words(text)]


def test_unread_cells_are_saved_alike_in_every_language(pseudo_language):
    def with_slips():
        desk = desk_with_every_rule(SHOP, Notation("point", "day-first"))
        for key in tables_of(SHOP):
            sheet = desk.sheet(key)
            desk.paste(key, "\t".join("?" for _ in sheet.columns[1:]), row=0, column=1)
        return desk

    translated = with_slips()
    with in_language(ENGLISH):
        assert with_slips().snapshot.project.unread_cells == translated.snapshot.project.unread_cells
        translated.reopen()
        in_english = translated.marked()
    assert len(in_english) > 20 and in_english == translated.marked()


def test_a_workbook_stays_english_and_its_errors_quote_its_titles(tmp_path, pseudo_language):
    write_project(path := tmp_path / "shop.xlsx", every_field_project())
    with in_language(ENGLISH):
        write_project(english := tmp_path / "english.xlsx", every_field_project())
    assert contents(path) == contents(english)
    assert read_project(path).problem == SHOP
    with edited(path) as book:
        cell(book["Orders"], "Quantity").value = "?"
        cell(book["Shifts"], "From").value = None
    with pytest.raises(InputError) as error:
        read_project(path)
    assert [word for word in plain_words(str(error.value)) if len(word) > 1] == [
        "Orders",
        "Shifts",
        "From",
        "To",
    ]


def contents(path):
    return {
        sheet.title: [(each.value, each.comment and each.comment.text) for row in sheet.rows for each in row]
        for sheet in load_workbook(path)
    }
