"""The template's sheets as a problem."""

from core.cells import mix_columns as mix
from core.cells import rule_columns as rules
from core.cells import shop_columns as shop
from core.cells.column import ColumnSet
from core.cells.notation import Scale
from core.cells.shown_rules import first_format
from core.cells.values.ids import Names
from core.cells.values.words import key_of
from core.io.json_format import check_version
from core.io.monitor import part_of
from core.io.workbook.grid_sheets import ATTRIBUTE_GRIDS, CHANGEOVERS
from core.io.workbook.problem_sheets import ATTRIBUTE_RULES, MIX_SETTINGS, SHOP_SETTINGS
from core.io.workbook.reading import capacity
from core.io.workbook.reading.grids import read_attribute_rules, read_changeovers
from core.io.workbook.reading.orders import products_and_jobs
from core.io.workbook.reading.source import Row, Source, Tables, ids_of
from core.io.workbook.reading.table import read_table
from core.io.workbook.settings_sheet import KIND, VERSION, Settings
from core.io.workbook.spellings import unify_attribute_values, unify_products
from core.io.workbook.table_sheet import near_miss
from core.language import tr
from core.model import (
    Budget,
    Fact,
    Lapse,
    Line,
    LineOption,
    MixProblem,
    MixProduct,
    Mount,
    Package,
    Placement,
    Problem,
    Progress,
    Rules,
    SetUp,
    ShopProblem,
    WriteOff,
)

_SHOP_TABLES = (
    ATTRIBUTE_RULES,  # First, since other sheets have a column for each attribute.
    shop.GOAL, shop.ORDERS, shop.PRODUCTS, shop.ROUTINGS, shop.MACHINES, shop.SHIFTS, shop.HOLIDAYS,
    shop.DOWNTIME, shop.OVERTIME, shop.RESOURCES, shop.PACKAGES, shop.PINS, shop.PROGRESS, shop.PREVIOUS_PLAN,
    rules.EARLIEST_STARTS, rules.STAFFING, rules.ABSENCES, rules.STAFF_OVERTIME, rules.MATERIAL_LIST,
    rules.RECEIPTS, rules.LOCKED_QUEUES, rules.SPLITS, *shop.ACCOUNT_LISTS.values(),
)  # fmt: skip
_MIX_TABLES = (mix.MIX_PRODUCTS, mix.LINES, mix.LINE_TIMES)


def read_problem(source: Source) -> Problem:
    """Checks the form only. With a start among the options, dates stay put and numbers count from it."""
    settings = Settings(source)
    source.format = settings.values(VERSION).get("format", 1)
    check_version(source.format)
    kind = settings.values(KIND).get("kind")
    source.raise_issues()
    problem = _mix(source, settings) if kind == "mix" else _shop(source, settings)
    source.raise_issues()
    return problem


def _mix(source: Source, settings: Settings) -> MixProblem:
    settings.refuse_unknown(MIX_SETTINGS)
    products, lines, times = _tables(source, _MIX_TABLES).values()
    times_of = source.grouped(times, "product", ids_of(products))
    return MixProblem(
        lines=source.items(Line, lines),
        products=tuple(
            source.item(MixProduct, row, options=source.items(LineOption, times_of[row.values["id"]]))
            for row in products
        ),
        budget=Budget(**settings.values(*mix.BUDGET)),
        **settings.values(shop.PLAN_NAME, *mix.MIX_GOAL),
    )


def _shop(source: Source, settings: Settings) -> ShopProblem:
    settings.refuse_unknown(SHOP_SETTINGS)
    head = settings.values(shop.PLAN_NAME, shop.TIME_UNIT, shop.START, shop.VARIATION)
    if source.options.start:
        head["start"] = source.options.start
    source.raise_issues()  # Without the unit and the start, every time would be refused too.
    source.scale = Scale(head["time_unit"], head.get("start"))
    tables = _tables(source, _SHOP_TABLES, CHANGEOVERS.title)
    attribute_rules = read_attribute_rules(source, tables[ATTRIBUTE_RULES.title])
    unify_attribute_values(source, tables, attribute_rules)
    unify_products(source, tables)
    products, jobs = products_and_jobs(source, tables)
    return ShopProblem(
        **head,
        calendars=capacity.calendars(source, tables),
        machines=capacity.machines(source, tables),
        resources=capacity.resources(source, tables),
        products=products,
        jobs=jobs,
        packages=source.items(Package, tables[shop.PACKAGES.title]),
        changeovers=read_changeovers(source),
        attribute_changeovers=attribute_rules,
        materials=capacity.materials(source, tables),
        rules=Rules(**settings.values(*shop.RULES)),
        objective=_objective(source, tables[shop.GOAL.title]),
        previous=source.items(Placement, tables[shop.PREVIOUS_PLAN.title]),
        progress=_progress(source, settings, tables),
    )


def _tables(source: Source, tables: tuple[ColumnSet, ...], *other_titles: str) -> Tables:
    """A sheet with the title of one from a later format is the planner's own."""
    known = [table for table in tables if first_format(table.rules) <= source.format]
    _refuse_mistyped_titles(source, [*known, *(ColumnSet(title, ()) for title in other_titles)])
    whole, read = source.monitor, {table.title: list[Row]() for table in tables}
    for index, table in enumerate(known):
        source.monitor = part_of(whole, index / (len(known) + 1), (index + 1) / (len(known) + 1))
        read[table.title] = read_table(source, table.in_format(source.format))
        if table is ATTRIBUTE_RULES:
            source.attributes = Names(row.values["attribute"] for row in read[table.title])
    source.monitor = part_of(whole, len(known) / (len(known) + 1), 1)
    return read


def _refuse_mistyped_titles(source: Source, tables: list[ColumnSet]) -> None:
    known = {key_of(ATTRIBUTE_GRIDS.title), *(key_of(table.title) for table in tables)}
    present = set(map(key_of, source.titles))
    # Work lists are numbered, and named after machines.
    others = [title for title in source.titles if key_of(title) not in known and not title[:1].isdigit()]
    for table in tables:
        if key_of(table.title) not in present and (similar := near_miss(table, others)):
            remedy = tr(
                "If '{similar}' is meant, rename it. If not, add an empty sheet '{sheet}'.",
                similar=similar,
                sheet=table.title,
            )
            source.refuse(tr("The workbook"), tr("There is no sheet '{sheet}'.", sheet=table.title), remedy)


def _objective(source: Source, rows: list[Row]) -> tuple[dict[str, float], ...]:
    levels: dict[float, dict[str, float]] = {}
    for row in rows:
        level = levels.setdefault(row.values["level"], source.made({}, row))
        if row.values.get("measure") in level:
            # Translators: On the workbook's sheet of goals, a level is a priority and a measure is a goal.
            message = tr("This level has the measure twice.")
            source.refuse(row.place("measure"), message, tr("Remove one of the two."))
        elif "measure" in row.values:
            level[row.values["measure"]] = row.values.get("weight", 1)
    return tuple(levels[number] for number in sorted(levels))


def _progress(source: Source, settings: Settings, tables: Tables) -> Progress | None:
    values, rows = settings.values(shop.NOW, shop.FROZEN_UNTIL), tables[shop.PROGRESS.title]
    if "now" in values:
        kinds = {
            "part_runs": Fact,
            "set_ups": SetUp,
            "write_offs": WriteOff,
            "lapses": Lapse,
            "mounts": Mount,
        }
        for field, table in shop.ACCOUNT_LISTS.items():
            values[field] = source.items(kinds[field], tables[table.title])
        return Progress(**values, facts=source.items(Fact, rows))
    if values or rows:
        # Translators: {setting} is the English name of a row in the workbook.
        message = tr("{setting} is empty, but there is progress or frozen time.", setting=shop.NOW.title)
        source.refuse(settings.place, message, tr("Enter the time now."))
    return None
