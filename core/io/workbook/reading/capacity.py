"""Machines, calendars, resources and materials, each with the rows that belong to it."""

from collections import defaultdict

from msgspec.structs import replace

from core.cells import rule_columns as rules
from core.cells import shop_columns as shop
from core.cells.rule_columns import crew_keys
from core.io.workbook.reading.source import Row, Source, Tables, ids_of
from core.language import tr
from core.model import Calendar, Machine, Resource, Shift
from core.model.shop import Absence, Material, Receipt, SequenceEntry, Staffing


def machines(source: Source, tables: Tables) -> tuple[Machine, ...]:
    rows = tables[shop.MACHINES.title]
    down, over = (
        source.grouped(tables[table.title], "machine", ids_of(rows))
        for table in (shop.DOWNTIME, shop.OVERTIME)
    )
    queues = source.grouped(tables[rules.LOCKED_QUEUES.title], "machine", ids_of(rows))
    return tuple(
        source.item(
            Machine,
            row,
            downtime=_periods(source, down[name]),
            overtime=_periods(source, over[name]),
            sequence=source.items(SequenceEntry, queues[name]),
        )
        for row in rows
        for name in [row.values["id"]]
    )


def calendars(source: Source, tables: Tables) -> tuple[Calendar, ...]:
    names = dict.fromkeys(row.values["calendar"] for row in tables[shop.SHIFTS.title])
    shifts = source.grouped(tables[shop.SHIFTS.title], "calendar", names)
    closed = defaultdict(list)
    for row in tables[shop.HOLIDAYS.title]:
        for name in [row.values["calendar"]] if "calendar" in row.values else names:
            source.require_known(row.place("calendar"), "calendar", name, names)
            closed[name].append(row.values["day"])
    return tuple(
        source.made(Calendar(name, _shifts(source, shifts[name]), tuple(closed[name])), shifts[name][0])
        for name in names
    )


def resources(source: Source, tables: Tables) -> tuple[Resource, ...]:
    rows = tables[shop.RESOURCES.title]
    crews, away, overtime = (
        source.grouped(tables[table.title], "resource", ids_of(rows))
        for table in (rules.STAFFING, rules.ABSENCES, rules.STAFF_OVERTIME)
    )
    return tuple(
        source.item(
            Resource,
            row,
            staffing=_staffing(source, crews[name], overtime[name]),
            absences=source.items(Absence, away[name]),
        )
        for row in rows
        for name in [row.values["id"]]
    )


def materials(source: Source, tables: Tables) -> tuple[Material, ...]:
    rows = tables[rules.MATERIAL_LIST.title]
    receipts = source.grouped(tables[rules.RECEIPTS.title], "material", ids_of(rows))
    return tuple(
        source.item(Material, r, receipts=source.items(Receipt, receipts[r.values["id"]])) for r in rows
    )


def _periods(source: Source, rows: list[Row]) -> tuple[tuple[int, int], ...]:
    return tuple(source.made((row.values["begin"], row.values["end"]), row) for row in rows)


def _shifts(source: Source, rows: list[Row]) -> tuple[Shift, ...]:
    complete = []
    for row in rows:
        if "begin" in row.values and "end" in row.values:
            complete.append(row)
        elif row.values:
            begin, end = (shop.SHIFTS.column(field).title for field in ("begin", "end"))
            # Translators: The placeholders are the English headings of two columns in the workbook.
            message = tr("A shift needs both {begin} and {end}.", begin=begin, end=end)
            source.refuse(row.place(), message, tr("Enter two times of day."))
    return source.items(Shift, complete)


def _staffing(source: Source, rows: list[Row], overtime: list[Row]) -> tuple[Staffing, ...]:
    crews = source.items(Staffing, rows)
    keys = crew_keys(crews)
    by_crew = defaultdict(list)
    for row in overtime:
        key = row.values.get("calendar"), row.values.get("crew", 1)
        by_crew[key].append(row)
        if key not in keys:
            remedy = tr(
                "Enter the calendar of one of its rows on the sheet {sheet}.", sheet=rules.STAFFING.title
            )
            source.refuse(row.place("calendar"), tr("The resource has no such crew."), remedy)
    return tuple(
        source.made(replace(crew, overtime=_periods(source, by_crew[key])), row)
        for crew, key, row in zip(crews, keys, rows, strict=True)
    )
