"""People and tools: who there is, and which operations and machines need them."""

from collections import Counter
from functools import cache

from msgspec.structs import replace

from core.cells.values.ids import Names
from core.cells.values.words import name_key
from core.io.importing.applying.draft import POOL, Draft, Person, Spot
from core.io.importing.applying.records import with_each_operation
from core.io.importing.applying.rules import read_rule
from core.io.importing.applying.work.operation_rules import references
from core.io.importing.applying.work.statuses import tick_of
from core.io.importing.options import NO, YES
from core.io.importing.phrase import phrase
from core.io.importing.questions import Question
from core.io.importing.tables.body import keep_data_rows
from core.io.importing.tables.columns import read_ids, read_numbers
from core.io.importing.tables.table import Column, Table
from core.io.importing.words import single_words, words_of
from core.language import marked, tr
from core.model import Calendar, Machine, Operation, Resource, ShopProblem, Staffing
from core.model.issues import suggest

_MOULDS = single_words("other columns", "moulds")
Needs = tuple[dict[str, float], tuple[str, ...]]  # What is needed, and the resources of which one is.


def read_people(table: Table, draft: Draft) -> None:
    ticks = [column for column in tick_columns(table, draft) if column.meaning == "skills"]
    named = table.column("person") or table.column("headcount")
    if not table.require("person", "headcount") or named is None:
        return
    keep_data_rows(table, [named])
    columns = (read_ids(table, table.column(meaning)) for meaning in ("person", "calendar"))
    counts, mounted = read_numbers(table, table.column("headcount")), table.column("mounted")
    are_mounted = read_rule(table, mounted) if mounted else [False] * len(counts)
    for row, name, shift, count, is_mounted in zip(table.rows, *columns, counts, are_mounted, strict=True):
        if is_mounted and name:
            draft.mounted.add(name_key(name))
        lists = (table.cell(row, c) for c in table.columns if c.meaning == "skills" and c not in ticks)
        skills = [skill for cell in lists for skill in references(cell)]
        skills += [column.label for column in ticks if tick_of(table.cell(row, column)) is not False]
        if count != 0:
            draft.people.append(
                Person(name or POOL, round(count or 1), shift, tuple(skills), Spot(table, row, named))
            )


def with_people(problem: ShopProblem, draft: Draft) -> ShopProblem:
    """Turns the names in the cells into resources. With no one listed, nobody is short of people."""
    people = _with_pool(draft.people) or [
        Person(r.id, r.capacity, None, (), None) for r in (draft.base.resources if draft.base else ())
    ]
    people = [*people, *_unlisted(draft, people)]
    names = {name_key(person.name): person.name for person in people}
    skilled: dict[str, dict[str, None]] = {}
    for person in people:
        for skill in person.skills:
            for name in (skill, *draft.machines_called(skill)):
                skilled.setdefault(name_key(name), {})[person.name] = None

    @cache
    def who(text: str) -> tuple[str, ...]:
        keys = [name_key(text)] if name_key(text) in names else map(name_key, references(text))
        return tuple(
            name for key in keys for name in ([names[key]] if key in names else skilled.get(key, ()))
        )

    def resolved(asked: dict[str, float]) -> Needs:
        needs = {who(text)[0]: count for text, count in asked.items() if len(who(text)) == 1}
        return needs, next((who(text) for text in asked if len(who(text)) > 1), ())

    def operation(own: Operation) -> Operation:
        needs, one_of = resolved(own.needs)
        return replace(own, needs=needs, one_of=one_of or None) if own.needs else own

    def machine(own: Machine) -> Machine:
        values = draft.machines[own.id].values if own.id in draft.machines else {}
        count = values.get("operators", 1 if "skill" in values else 0)
        needs, one_of = resolved({values.get("skill", POOL): count} if count else {})
        able = () if own.unlimited else tuple(skilled.get(name_key(own.id), ()))
        setters = resolved({values["setters"]: 1})[0] if "setters" in values else {}
        return replace(own, needs={} if able else needs, one_of=one_of or able, changeover_needs=setters)

    asked = asked_for(draft)
    _report_unknown(draft, [text for text in asked if not who(text)], list(names.values()))
    problem = with_each_operation(problem, operation) if asked else problem
    problem = replace(problem, machines=tuple(map(machine, problem.machines)))
    return _with_resources(problem, people, draft)


def asked_for(draft: Draft) -> list[str]:
    asked = list(draft.needed)
    for values in (record.values for record in draft.machines.values()):
        asked += [values[key] for key in ("skill", "setters") if key in values]
        asked += [POOL] if values.get("operators") and "skill" not in values else []
    return list(dict.fromkeys(asked))


def tick_columns(table: Table, draft: Draft) -> list[Column]:
    return [column for column in table.columns if draft.machines_called(column.label)]


def _with_pool(people: list[Person]) -> list[Person]:
    """A bare number of operators is drawn from the only team, or from everyone."""
    if not people or any(name_key(person.name) == name_key(POOL) for person in people):
        return people
    if len({person.name for person in people}) == 1:
        return [person._replace(skills=(*person.skills, POOL)) for person in people]
    return [*people, *(person._replace(name=POOL, skills=()) for person in people)]


def _unlisted(draft: Draft, people: list[Person]) -> list[Person]:
    """The tools and operators that the routings need and no sheet lists, as many as the planner says."""
    known = {name_key(name) for person in people for name in (person.name, *person.skills)}
    findings = draft.findings
    found: dict[str, int] = {}
    for table, column in [(own, column) for own in draft.row_owners for column in own.columns]:
        if column.meaning not in ("tool", "operators") or not table.distinct(column):
            continue
        place = table.sheet.place(table.header_row, column.index)
        if column.meaning == "tool":
            found |= dict.fromkeys(_single_tools(table, column, draft, known), 1)
        elif column.meaning == "operators" and not draft.people and name_key(POOL) not in known:
            text = tr(
                "'{column}' says how many people the work needs. How many people are there?",
                column=column.label,
            )
            note = tr(
                "No sheet says how many people there are, so '{column}' limits nothing.", column=column.label
            )
            question = Question(
                "people", place, text, {"enough": tr("Enough: they do not limit the plan")}, typed="6"
            )
            count = findings.offer(question, "enough", note).strip()
            if count.isdecimal() and 0 < len(count) < 6 and int(count):
                found[POOL] = int(count)
            elif count != "enough":
                findings.error(
                    place,
                    tr("'{number}' is not a number of people.", number=count),
                    tr("Give a whole number such as 6."),
                )
    return [Person(name, count, None, (), None) for name, count in found.items()]


def _single_tools(table: Table, column: Column, draft: Draft, known: set[str]) -> list[str]:
    """The unlisted ones of which there is one. Notes which tools are mounted. `known` has the listed keys."""
    findings, label = draft.findings, column.label
    tools = Names(name for cell in table.body.coded(column.index)[0] for name in references(cell)).all()
    keys, place = set(map(name_key, tools)), table.sheet.place(table.header_row, column.index)
    is_mould = not _MOULDS.isdisjoint(words_of(label))
    answers = {
        "mounted": tr("One of each: moulds or dies that are mounted on a machine"),
        "one-each": tr("One of each, and they are not mounted"),
    }
    if findings.answer("tools") or known.isdisjoint(keys):
        text = tr("No sheet lists the tools under '{column}'. How many are there of each?", column=label)
        answers["enough"] = tr("Enough: they do not limit the plan")
        note = findings.remedy(
            tr("No sheet lists the tools under '{column}', so they limit nothing.", column=label),
            f"'{label}' limits nothing. If there is one of each, use --tools one-each or --tools mounted.",
        )
        answer = findings.offer(Question("tools", place, text, answers, has_guess=is_mould), "enough", note)
    else:
        answer = "enough"
        says_which = draft.mounted or any(own.spot and own.spot.table.has("mounted") for own in draft.people)
        if not says_which and any(own.headcount == 1 and name_key(own.name) in keys for own in draft.people):
            text = tr(
                "Are the tools under '{column}' moulds or dies, each mounted on one machine at a time?",
                column=label,
            )
            question = Question("mounted", place, text, {YES: tr("Yes"), NO: tr("No")}, has_guess=is_mould)
            draft.mounted |= keys if findings.offer(question, NO) == YES else set()
    draft.mounted |= keys if answer == "mounted" else set()
    return [] if answer == "enough" else [name for name in tools if name_key(name) not in known]


def _report_unknown(draft: Draft, unknown: list[str], known: list[str]) -> None:
    """A column none of whose names is listed is the planner's own. One name among listed ones is a slip."""
    missing = set(map(name_key, unknown))
    for table in draft.row_owners:
        for column in (c for c in table.columns if c.meaning in ("skill", "tool", "operators")):
            if name_key(POOL) in missing if column.meaning == "operators" else table.keys(column) <= missing:
                column.is_idle = True
                continue
            for row, cell in zip(table.rows, table.cells(column), strict=True):
                if (
                    column.meaning in ("skill", "tool")
                    and isinstance(cell, str)
                    and name_key(cell) in missing
                ):
                    remedy = suggest(cell, known, tr("Add it to the sheet of people or tools."))
                    table.error(
                        row,
                        column,
                        marked("'{value}' is not listed as a person, a tool or a skill."),
                        remedy,
                    )


def _with_resources(problem: ShopProblem, people: list[Person], draft: Draft) -> ShopProblem:
    routings = [*(job.operations for job in problem.jobs), *(own.operations for own in problem.products)]
    users: list[Machine | Operation] = [*problem.machines, *(own for each in routings for own in each)]
    needed = {name for user in users for name in (*user.needs, *(user.one_of or ()))}
    needed |= {name for machine in problem.machines for name in machine.changeover_needs}
    counts: dict[str, Counter[str | None]] = {}
    calendars: dict[str, Calendar] = {}
    closed = tuple(sorted({day for machine, day in draft.holidays if machine is None}))
    for person in (person for person in people if person.name in needed):
        shifts = draft.named_shifts.get(name_key(person.shift or ""))
        if person.shift and not draft.named_shifts:
            draft.findings.note(tr("No sheet gives the hours of people's shifts, so they are always there."))
        elif person.shift and person.spot and not shifts:
            message = phrase(
                marked("'{value}' works the shift '{shift}', which no sheet of shifts names."),
                shift=person.shift,
            )
            person.spot.error(
                message, tr("Give the shifts a column with their names, or leave the cell empty.")
            )
        name = f"Shift {person.shift}" if shifts else None
        calendars |= {name: Calendar(name, tuple(dict.fromkeys(shifts)), closed)} if name and shifts else {}
        counts.setdefault(person.name, Counter())[name] += person.headcount
    resources = tuple(
        Resource(name, own[None], mounted=own[None] == 1 and name_key(name) in draft.mounted)
        if own.keys() == {None}
        else Resource(name, staffing=tuple(Staffing(calendar, count) for calendar, count in own.items()))
        for name, own in counts.items()
    )
    return replace(problem, resources=resources, calendars=(*problem.calendars, *calendars.values()))
