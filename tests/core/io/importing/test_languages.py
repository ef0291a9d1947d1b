"""What an import does and saves is the same in every language, and all that it says is translated."""

import json
import re

import msgspec
import pytest

from core.cells.values.ids import text_of
from core.cells.values.weekdays import read_weekdays
from core.io.importing import Choice, ImportOptions, steps
from core.io.importing.interpret import interpret, saved_recipe
from core.io.importing.overview import needs, overview_of, rows_left_out, worked_time
from core.io.importing.passed_over import remarks, skipped_lines
from core.io.importing.recipe import Recipe
from core.io.importing.recipe_file import from_json, to_json
from core.io.importing.refresh import read_refresh
from core.io.importing.refreshing import change_words
from core.io.importing.refreshing.marks import NEVER_LISTED
from core.io.importing.remembered import remember
from core.io.importing.sources.files import Files
from core.io.importing.steps.formula_functions import FUNCTIONS, LAZY
from core.io.importing.tables.meaning_names import NAMES_OF_MEANINGS
from core.io.importing.tables.vocabulary import MEANINGS
from core.language import ENGLISH, Language, in_language
from core.model import Job, Operation
from tests.support.pseudo_language import PSEUDO, plain_words
from tests.support.spreadsheets import MONDAY, SAMPLES, due_dates, minutes, read, tables, text_file

WINDOW = ImportOptions(start=MONDAY, is_attended=True, use_remembered=False)
SOME_SAMPLES = [
    "arbeitsvorrat.csv", "paint-plant.xlsx", "time-grid.xlsx", "erp/bc-concurrent.csv",
    "erp/odoo-mo-one2many-sequence100.csv", "erp/sap-ca03", "exports/finished-work.csv",
    "exports/several-files", "exports/tick-columns.xlsx", "exports/outside-step.xlsx", "plants/cavities.xlsx",
    "plants/demand-under-month-names.xlsx", "plants/machines-by-size-limits.xlsx",
]  # fmt: skip
KEYS_IN_STEPS = ("reason", "test", "matches", "unmatched", "drop", "title")
FAULTY = {"s": "Order|Machine|Hours / A|M|2 / B|M|soon / C|M|3 / D|M|4"}
JOINED = {"ops": "Order|Machine|Qty / A|M|100 / B|N|50", "speeds": "Machine|Pcs/h / M|100 / N|25"}


def readings(files, recipe=None):
    """One after each answer, as the first answer is given to the first question until none is left."""
    found = [interpret(files, WINDOW, recipe=recipe)]
    while found[-1].findings.questions and len(found) < 40:
        question = found[-1].findings.questions[0]
        recipe = found[-1].recipe.with_answer(question, next(iter(question.answers), question.typed))
        found.append(interpret(files, WINDOW, recipe=recipe))
    return found


def outcome(reading):
    recipe = saved_recipe(reading, reading.problem) if reading.problem else reading.recipe
    asked = [(own.subject, list(own.answers), own.has_guess) for own in reading.findings.questions]
    return reading.problem, to_json(recipe), asked, len(reading.findings.issues)


def texts_of(reading):
    findings = reading.findings
    yield from (*map(str, findings.issues), *remarks(reading), *skipped_lines(findings))
    yield from (worked_time(reading), rows_left_out(reading))
    yield from (text for need in needs(reading) for text in (need.title, need.source))
    for question in (*findings.questions, *(question for question, _ in findings.answered)):
        yield from (question.place, question.wording)
        for words in question.answers.values():  # An encoding's is followed by the file's words in it.
            yield words.partition(": ")[0] if question.topic == "encoding" else words
    for table in reading.recipe.tables:
        yield from (step.describe() for step in table.query.steps)
        evidence = [table.evidence, *(use.evidence for use in table.columns.values())]
        yield from (own.reason for own in (*evidence, *(own for _, own in table.reasons)) if own)
    yield from (text for part in reading.parts for table in part.tables for text in table.shown.values())
    if reading.problem:
        overview = overview_of(reading.problem)
        yield from (overview.due_dates, *overview.route)


def own_words(files, reading):
    """Those of the files, and the names that are derived from them, which are English in every language."""
    sheets = [*reading.steps.sheets.values(), *(part.sheet for part in reading.parts)]
    yield from (text_of(cell) for sheet in sheets for row in sheet.rows for cell in row)
    yield from (sheet.name for sheet in sheets)
    yield from (source.path.name for source in files.sources)
    yield from (*FUNCTIONS, *LAZY, "Business Central Epicor ERPNext JobBOSS Odoo SAP Microsoft Dynamics")
    yield from "abcdefghijklmnopqrstuvwxyz"  # The letters of columns.
    for table in reading.recipe.tables:
        yield from table.columns
        for step in table.query.steps:
            fields = {
                key: own for key, own in msgspec.structs.asdict(step).items() if key not in KEYS_IN_STEPS
            }
            yield from map(str, fields.values())
    yield from reading.draft.machine_names.all() if reading.draft else ()
    yield from (*reading.draft.orders, *reading.draft.outside) if reading.draft else ()


def check_sample(path):
    files = Files([path])  # The same for both, so that nothing may be kept from one language to the next.
    with in_language(ENGLISH):
        english = readings(files)
    translated = readings(files)
    assert list(map(outcome, translated)) == list(map(outcome, english))
    for reading in translated:
        own = list(own_words(files, reading))
        assert [text for text in dict.fromkeys(texts_of(reading)) if plain_words(text, own)] == []
    return translated[-1]


@pytest.mark.parametrize("name", SOME_SAMPLES)
def test_a_sample_gives_the_same_shop_and_recipe_and_no_english(pseudo_language, name):
    assert check_sample(SAMPLES / name).problem.jobs


@pytest.mark.parametrize(
    "sheets",
    [
        FAULTY,
        {"s": "Order|Step|Machine|Hours|Due / A|1|M|2|2027-03-04 / A|x|N|-1|never / |2|M||"},
        {"s": "Order|Product|Machine|Qty / A|P|M|10 / B|Q|M|20"},
        {"s": "Order|Machine|Hours|Status / A|M|2|Closed / B|M|3|Open / Total||5|"},
        {"s": "Order|Family|Machine|Hours / A|X|M|2 / B|Y|M|3", "Changeovers": "min|X|Y / X|0|- / Y|5|0"},
    ],
)
def test_so_do_faults_typed_rates_and_rows_left_out(pseudo_language, tmp_path, sheets):
    check_sample(tables(tmp_path, sheets))


@pytest.mark.parametrize(("first", "second"), [(PSEUDO, ENGLISH), (ENGLISH, PSEUDO)])
def test_answers_hold_in_another_language(pseudo_language, tmp_path, first, second):
    files = Files([tables(tmp_path, JOINED)])
    with in_language(first):
        *asking, done = readings(files)
        remember(done)
    assert "steps" in [question.topic for reading in asking for question in reading.findings.questions]
    with in_language(second):
        for recipe in (done.recipe, saved_recipe(done, done.problem)):
            assert interpret(files, WINDOW, recipe=from_json(to_json(recipe))).problem == done.problem
        remembering = ImportOptions(start=MONDAY, is_attended=True)
        assert interpret(files, remembering).problem == done.problem


def test_a_release_s_recipe_is_followed_in_another_language(pseudo_language, tmp_path):
    recipe = json.loads((SAMPLES / "recipe-format-2.json").read_text("utf-8"))
    shop = read(tables(tmp_path, {"s": "Order|Machine|Minutes|Due / A|M|5|2027-03-14"}))
    today = {"s": "Hall|Ref|Machine|Duration|Due / East|B|M|7|02/04/2027 / West|Y|M|7|02/04/2027"}
    refresh = read_refresh(shop, recipe, [tables(tmp_path, today)])
    assert minutes(refresh.applied())["B"] == [{"M": 7}]
    with in_language(ENGLISH):
        english = read_refresh(shop, recipe, [tables(tmp_path, today)])
    assert (refresh.applied(), refresh.recipe) == (english.applied(), english.recipe)


def test_a_project_says_in_any_language_why_an_order_was_left_out(pseudo_language, tmp_path):
    done = readings(Files([tables(tmp_path, FAULTY)]))[-1]
    stored = to_json(saved_recipe(done, done.problem))
    [(order, fault)] = from_json(stored).left_out_orders()
    assert (order, plain_words(fault)) == ("B", ["s", "C", "soon"])
    with in_language(ENGLISH):
        assert from_json(stored).left_out_orders() == [tuple(stored["skipped"][0])]
    english = [tuple(stored["skipped"][0])]
    assert from_json({"skipped": stored["skipped"]}).left_out_orders() == english  # As releases saved it.
    assert from_json(stored | {"skipped_why": [{"text": "{lost"}]}).left_out_orders() == english


def test_the_changes_of_a_refresh_are_translated(pseudo_language, tmp_path):
    head = "Order|Step|Machine|Hours|Due / "
    done = readings(Files([tables(tmp_path, {"s": head + "A|1|M|2|2027-03-04 / B|1|M|3|2027-03-04"})]))[-1]
    today = tables(tmp_path, {"s": head + "A|1|N|4| / A|2|M|1| / C|1|M|3|2027-03-05"})
    refresh = read_refresh(done.problem, to_json(saved_recipe(done, done.problem)), [today])
    texts = [*(change.details for change in refresh.changes), *refresh.notes]
    assert len(texts) == 5
    assert [text for text in texts if plain_words(text, ["M N"])] == []


def test_a_formula_s_faults_are_translated(pseudo_language, tmp_path):
    files = Files([tables(tmp_path, FAULTY)])
    for formula in ("[Hours] / 0", "[Hours] *", "ROUNT([Hours])", "[Gone]", "SWITCH([Hours], 2, 1)"):
        query = steps.Query("s", (steps.FromSheet("s"), steps.Formula("Hours", formula)))
        issues = interpret(files, WINDOW, recipe=Recipe().with_query(query)).findings.issues
        assert issues
        assert not plain_words(" ".join(map(str, issues)), ["s A C Hours soon ROUNT ROUND Gone"])


def test_the_window_s_remedies_name_no_flag(tmp_path):
    files = Files([tables(tmp_path, {"s": "Order|Step|Machine|Hours|Due / A|1|M|2|2027-03-04 / A|2|M||"})])
    choices = (Choice("working_hours", "always"),)
    for is_attended in (True, False):
        issues = interpret(files, ImportOptions(choices=choices, is_attended=is_attended)).findings.issues
        assert [" --" in issue.remedy for issue in issues] == [not is_attended] * 2


@pytest.mark.parametrize("locale", ["de_DE", "es_ES", "pt_BR", "zh_CN", "ru"])
def test_the_example_of_working_hours_can_be_typed_back(tmp_path, locale):
    files = Files([tables(tmp_path, {"s": "Order|Machine|Hours / A|M|2"})])
    with in_language(Language("en", locale)):
        [question] = interpret(files, WINDOW).findings.questions
        recipe = Recipe().with_answer(question, question.typed)
    assert not re.search("Thu|Fri", question.typed)
    shop = interpret(files, WINDOW, recipe=recipe).problem
    assert [shift.days for shift in shop.calendars[0].shifts] == [read_weekdays("Mon-Thu"), ("fri",)]


def test_every_meaning_and_every_field_that_a_list_can_change_has_a_name():
    assert set(MEANINGS) <= NAMES_OF_MEANINGS.keys()
    fields = {*Job.__struct_fields__, *Operation.__struct_fields__} - {*NEVER_LISTED, "options"}
    assert fields == change_words._LABELS.keys()


@pytest.mark.parametrize(
    ("headers", "encoding"),
    [
        ("Auftrag;Artikel;Menge;Arbeitsgang;Maschine;Dauer (min);Liefertermin", "cp1252"),
        ("Fertigungsauftrag;Material;Stückzahl;Vorgang;Arbeitsplatz;Bearbeitungszeit (min);Termin", "utf-8"),
        ("Pedido;Producto;Cantidad;Operación;Máquina;Duración (min);Fecha de entrega", "cp1252"),
        ("Orden de fabricación;Artículo;Cantidad;Fase;Centro de trabajo;Tiempo (min);Entrega", "utf-8"),
        ("Pedido;Produto;Quantidade;Operação;Máquina;Duração (min);Data de entrega", "cp1252"),
        ("Ordem de produção;Item;Qtde;Operação;Centro de trabalho;Tempo (min);Prazo", "utf-8"),
        ("订单号;产品;数量;工序;设备;工时(分钟);交货日期", "gbk"),
        ("工单号;物料编码;数量;工序号;工作中心;加工时间（分钟）;交期", "utf-8-sig"),
    ],
)
def test_an_order_list_with_the_usual_headings(tmp_path, headers, encoding):
    rows = ["A1;P1;2;10;M1;90;2027-03-04", "A1;P1;2;20;M2;45;2027-03-04", "B2;P2;3;10;M2;60;2027-03-05"]
    shop = read(text_file(tmp_path, "\n".join([headers, *rows]), encoding=encoding))
    assert minutes(shop) == {"A1": [{"M1": 90}, {"M2": 45}], "B2": [{"M2": 60}]}
    assert [(job.product, job.quantity) for job in shop.jobs] == [("P1", 2), ("P2", 3)]
    assert due_dates(shop) == ["2027-03-05 00:00", "2027-03-06 00:00"]
