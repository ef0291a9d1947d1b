"""From changeover rules, which may name families, products or orders, to the model's tables."""

import difflib
from collections import Counter

from msgspec.structs import replace

from core.cells.values.ids import text_of
from core.cells.values.words import name_key
from core.io.importing.applying.changeovers.attributes import matrix_rule
from core.io.importing.applying.changeovers.times import seconds_or_never
from core.io.importing.applying.draft import ANY, INITIAL, SAME, ChangeoverRule, Draft
from core.io.importing.applying.records import with_each_operation
from core.io.importing.phrase import phrase
from core.io.importing.tables.table import Table
from core.language import format_number, joined, marked, tr
from core.model import ChangeoverTable, Job, Operation, ShopProblem
from core.model.limits import MAX_CHANGEOVER_CELLS, MAX_FAMILIES_PER_TABLE
from core.model.shop import Extra

Rules = dict[tuple[str, str], ChangeoverRule]
Aliases = tuple[str, ...]  # The keys that a family goes by in the rules, the most specific first.

_MARKERS = frozenset((ANY, INITIAL, SAME))


def with_changeovers(problem: ShopProblem, draft: Draft) -> ShopProblem:
    if not draft.changeovers or not problem.jobs:
        return problem
    _take_attribute_tables(problem, draft)
    by_machine, labels = _indexed(draft.changeovers), _labels(draft.changeovers)
    problem, families = _families(_with_family_column(problem, draft, set(labels)), set(labels))
    _check_names(draft, labels, families)
    known = {key for aliases in families.values() for key in aliases}
    families |= {name: (key,) for key, name in labels.items() if key not in known}
    if len(families) > MAX_FAMILIES_PER_TABLE or len(by_machine) * len(families) ** 2 > MAX_CHANGEOVER_CELLS:
        message = tr(
            "There are {number} families; the limit is {limit}.",
            number=format_number(len(families)),
            limit=format_number(MAX_FAMILIES_PER_TABLE),
        )
        draft.findings.error(
            draft.changeovers[0].spot.place, message, tr("Add a Family column to the orders.")
        )
        return problem
    general = by_machine.get(None, {})
    tables = [_table(draft, families, [rules, general], (on,)) for on, rules in by_machine.items() if on]
    tables += [_table(draft, families, [general], None)] if general else []
    return replace(problem, changeovers=tuple(tables))


def _labels(rules: list[ChangeoverRule]) -> dict[str, str]:
    return {
        name_key(name): name for rule in rules for name in (rule.before, rule.after) if name not in _MARKERS
    }


def _take_attribute_tables(problem: ShopProblem, draft: Draft) -> None:
    """An order has one family. A table about a second column, such as Width, adds to the first."""
    tables: dict[Table, list[ChangeoverRule]] = {}
    for rule in draft.changeovers:
        tables.setdefault(rule.spot.table, []).append(rule)
    own = _own_names(problem)
    about = {
        table: "" if own & labels else _column_named(problem, labels)
        for table, rules in tables.items()
        if (labels := set(_labels(rules)))
    }
    family = "" if "" in about.values() else next(iter(about.values()), "")
    for table, header in about.items():
        if not header or header == family:
            continue
        for machine, rules in _indexed(tables[table]).items():
            names = _labels(tables[table])
            matrix = [[_look_up(rules, (before,), (after,)) or 0 for after in names] for before in names]
            only = (machine,) if machine else None
            draft.attribute_rules.append(matrix_rule(header or "", only, list(names.values()), matrix))
            draft.changeovers = [rule for rule in draft.changeovers if rule.spot.table is not table]


def _own_names(problem: ShopProblem) -> set[str]:
    names = [name for job in problem.jobs for name in (job.id, job.product or "", problem.family_of(job))]
    names += [own.family for job in problem.jobs for own in problem.operations_of(job) if own.family]
    return set(map(name_key, names))


def _extras(problem: ShopProblem, job: Job) -> Extra:
    product = problem.product_by_id.get(job.product or "")
    return (product.extra if product else {}) | job.extra


def _column_named(problem: ShopProblem, labels: set[str]) -> str | None:
    """The planner's own column with most of these values."""
    extras = [_extras(problem, job) for job in problem.jobs]
    extras += [own.extra for job in problem.jobs for own in problem.operations_of(job)]
    hits = Counter(
        key for extra in extras for key, value in extra.items() if name_key(text_of(value)) in labels
    )
    return hits.most_common(1)[0][0] if hits else None


def _indexed(rules: list[ChangeoverRule]) -> dict[str | None, Rules]:
    by_machine: dict[str | None, Rules] = {}
    for rule in rules:
        first = by_machine.setdefault(rule.machine, {}).setdefault(
            (name_key(rule.before), name_key(rule.after)), rule
        )
        if first.seconds != rule.seconds:
            place = first.spot.table.sheet.place_phrase(first.spot.row, first.spot.column.index)
            message = phrase(
                marked("'{value}' differs from the time for the same changeover ({place})."), place=place
            )
            rule.spot.error(message, tr("Keep one of the two times, or say which machine each is for."))
    return by_machine


def _with_family_column(problem: ShopProblem, draft: Draft, labels: set[str]) -> ShopProblem:
    """The problem with an unknown column, such as Colour, as the family, if the rules name its values."""
    header = None if _own_names(problem) & labels else _column_named(problem, labels)
    if header is None:
        return problem
    draft.findings.note(
        tr("The changeovers name the values under '{column}', so it is used as the family.", column=header)
    )

    def family_in(extra: Extra) -> str | None:
        return draft.family_names.add(text_of(extra[header])) if header in extra else None

    def with_family(operation: Operation) -> Operation:
        return replace(operation, family=family_in(operation.extra))

    if any(header in own.extra for job in problem.jobs for own in problem.operations_of(job)):
        return with_each_operation(problem, with_family)
    jobs = (replace(job, family=family_in(_extras(problem, job)) or job.family) for job in problem.jobs)
    return replace(problem, jobs=tuple(jobs))


def _families(problem: ShopProblem, labels: set[str]) -> tuple[ShopProblem, dict[str, Aliases]]:
    """An order or product that the rules name becomes a family of its own, under its wider family."""
    wide = {name_key(problem.family_of(job)) for job in problem.jobs}
    families: dict[str, Aliases] = {}
    jobs = []
    for job in problem.jobs:
        family = problem.family_of(job)
        names = [name for name in (job.id, job.product) if name and name_key(name) in labels - wide] + [
            family
        ]
        if not all(operation.family for operation in problem.operations_of(job)):
            families.setdefault(names[0], tuple(map(name_key, names)))
        extra = job.extra if family in (names[0], job.product) else {"Family": family, **job.extra}
        jobs.append(job if names[0] == family else replace(job, family=names[0], extra=extra))
    for name in dict.fromkeys(own.family for job in jobs for own in problem.operations_of(job) if own.family):
        families.setdefault(name, (name_key(name),))
    return replace(problem, jobs=tuple(jobs)), families


def _check_names(draft: Draft, labels: dict[str, str], families: dict[str, Aliases]) -> None:
    """A name that no order has is harmless, unless it is a slip for one that the rules then miss."""
    known = {key for aliases in families.values() for key in aliases}
    strangers = [key for key in labels if key not in known and not draft.product_names.find(key)]
    missed = [name for name, aliases in families.items() if labels.keys().isdisjoint(aliases)]
    spots = {
        name_key(n): rule.spot for rule in reversed(draft.changeovers) for n in (rule.after, rule.before)
    }
    counts = Counter(name_key(name) for rule in draft.changeovers for name in (rule.before, rule.after))
    sides = [{name_key(r.before) for r in draft.changeovers}, {name_key(r.after) for r in draft.changeovers}]
    has_wildcard = ANY in spots
    for key in strangers[:200]:
        suspects = [
            name
            for name, aliases in list(families.items())[:200]
            if name in missed
            or counts[key] < counts[aliases[0]]
            or (not has_wildcard and any(key in side and side.isdisjoint(aliases) for side in sides))
        ]
        alike = [name for name in suspects if _is_slip(key, name_key(name))]
        if alike or (missed and len(strangers) == len(labels) and not has_wildcard and key == strangers[0]):
            remedy = (
                tr("Did you mean '{name}'?", name=alike[0])
                if alike
                else tr("Use the orders' names, such as '{name}'.", name=missed[0])
            )
            draft.findings.error(
                spots[key].place, tr("'{text}' is not a family, product or order.", text=labels[key]), remedy
            )
    if labels and missed and not has_wildcard:
        draft.findings.note(
            tr("No changeovers are given for {families}, so they take no time.", families=joined(missed[:10]))
        )


def _is_slip(key: str, known: str) -> bool:
    digits = [[letter for letter in text if letter.isdigit()] for text in (key, known)]
    if key.lstrip("0") == known.lstrip("0"):
        return True
    return (
        digits[0] == digits[1]
        and key[:-1] != known[:-1]
        and difflib.SequenceMatcher(None, key, known).ratio() >= 0.8
    )


def _table(
    draft: Draft, families: dict[str, Aliases], layers: list[Rules], machines: tuple[str] | None
) -> ChangeoverTable:
    def seconds(before: Aliases, after: Aliases) -> int | None:
        found = (_look_up(rules, before, after) for rules in layers)
        return seconds_or_never(next((time for time in found if time is not None), 0))

    matrix: list[tuple[int | None, ...]] = []
    for before in families.values():
        draft.monitor(len(matrix) / len(families))
        matrix.append(tuple(seconds(before, after) for after in families.values()))
    initial = tuple(seconds((INITIAL,), after) or 0 for after in families.values())
    return ChangeoverTable(tuple(families), tuple(matrix), machines, initial if any(initial) else ())


def _look_up(rules: Rules, before: Aliases, after: Aliases) -> float | None:
    """A named pair comes first, then the longer of "from this" and "to that", then "any to any"."""
    tiers = [[(one, other)] for one in before for other in after]
    if before == (INITIAL,):
        tiers.append([(INITIAL, ANY)])
    elif before[-1] == after[-1]:
        tiers += [[(SAME, name)] for name in (*after, ANY)]
    if before != after and before != (INITIAL,):
        tiers += [[*((one, ANY) for one in before), *((ANY, other) for other in after)], [(ANY, ANY)]]
    for tier in tiers:
        if times := [rules[pair].seconds for pair in tier if pair in rules]:
            return max(times)
    return None
