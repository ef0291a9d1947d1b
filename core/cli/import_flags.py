"""The command line's flags for reading a planner's own tables."""

import codecs
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import datetime
from functools import partial
from pathlib import Path

from core.io.importing.options import NONE, SETTLED_BY_A_WORD, Choice, ImportOptions, Topic
from core.model.issues import suggest
from core.model.shop import MEASURES
from core.model.time import SECONDS_PER


def add_import_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading the file").add_argument
    add("--objective", type=_measure, metavar="MEASURE", help=f"what to minimise: {', '.join(MEASURES)}")
    add("--start", type=_start, metavar="DATETIME", help="when the plan starts, as in 2027-03-01T06:00")
    add("--columns", choices=("stages", "alternatives"), help="what the machine columns of a grid are")
    add("--unit", choices=tuple(SECONDS_PER), help="the unit of times that name none")
    add("--times-per", choices=("order", "piece"), help="what a time beside a quantity is for")
    add("--date-order", choices=("day-first", "month-first"), help="how to read 01/02/2027")
    add("--decimal", choices=("point", "comma"), help="the decimal mark in numbers such as 1,250")
    add("--priority", choices=("1-highest", "1-lowest"), help="which way priorities run")
    add("--matrix-rows", choices=("from", "to"), help="what the rows of a changeover grid are")
    add("--encoding", type=_encoding, metavar="NAME", help="a text file's encoding, such as cp1250")
    repeatable: tuple[tuple[str, Topic, str, str], ...] = (
        ("--sheet", "kind", "NAME=KIND", "what a sheet holds, as in Archive=unused"),
        ("--header-row", "header_row", "NAME=ROW", "the row of a sheet's headers, as in Orders=4"),
        ("--map", "meaning", "HEADER=MEANING", "what a column holds, as in Ref=order"),
        ("--unit-of", "unit", "HEADER=UNIT", "one column's unit, as in Setup=min"),
        ("--changeovers-for", "machines", "NAME=MACHINES", "the machines of a sheet of changeovers"),
        ("--steps", "steps", "NAME=yes|no|no-join", "whether the steps proposed for a sheet are taken"),
        ("--outside", "outside", "MACHINE=yes|no", "whether a work centre is a supplier"),
        ("--rate", "rate", "NAME=RATE", "for files with no times, as in Lid=120/h, Cap=45s or *=60/h"),
        ("--renamed", "renamed", "OLD=NEW", "the new header of a column that a recipe needs"),
        ("--only", "only", "HEADER=VALUES", "plan only the rows with one of these, as in Plant=North,West"),
        (
            "--leave-out",
            "leave_out",
            "HEADER=VALUES",
            "leave out the rows with one of these, as in Status=90",
        ),
    )
    for flag, topic, form, text in repeatable:
        add(
            flag,
            dest="import_choices",
            action="append",
            type=partial(_choice, topic),
            metavar=form,
            help=text,
        )
    add_choice = partial(add, dest="import_choices", action="append")
    text = "the columns that together name an order, as in Order+Line; or 'row'"
    add_choice("--order-key", type=partial(Choice, "key"), metavar="HEADERS", help=text)
    text = "go on without a column for this, as with machine for a single line"
    add_choice("--no-column", type=partial(Choice, "no_column", NONE, None), metavar="MEANING", help=text)
    text = 'when the shop works, if no sheet says so, as in "Mon-Fri 06:00-22:00"'
    add_choice("--shifts", type=partial(Choice, "working_hours"), metavar="HOURS", help=text)
    text = "how many operators there are, if no sheet says so"
    add_choice("--people", type=partial(Choice, "people"), metavar="NUMBER", help=text)
    for topic, (flag, answers, text) in SETTLED_BY_A_WORD.items():
        add_choice(flag, type=partial(_word, topic, answers), metavar="|".join(answers), help=text)
    add("--recipe", type=Path, metavar="FILE", help="read the files as this recipe, or this project's, says")
    add("--no-remembered", action="store_true", help="ignore mappings that the window has remembered")


def import_options(namespace: Namespace) -> ImportOptions:
    return ImportOptions(
        objective=namespace.objective,
        start=namespace.start,
        columns=namespace.columns,
        unit=namespace.unit,
        basis=namespace.times_per,
        date_order=namespace.date_order,
        decimal=namespace.decimal,
        priority=namespace.priority,
        matrix_rows=namespace.matrix_rows,
        encoding=namespace.encoding,
        choices=tuple(namespace.import_choices or ()),
        recipe=namespace.recipe,
        use_remembered=not namespace.no_remembered,
    )


def _measure(text: str) -> str:
    if text not in MEASURES:
        raise ArgumentTypeError(f"{text!r} is no measure. {suggest(text, MEASURES)}")
    return text


def _start(text: str) -> datetime:
    try:
        start = datetime.fromisoformat(text.strip())
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is no date and time. Write it as 2027-03-01T06:00.") from None
    if start.tzinfo is not None:
        raise ArgumentTypeError(f"{text!r} has a time zone. Give the shop's own clock time, without one.")
    return start.replace(microsecond=0)


def _encoding(text: str) -> str:
    try:
        "a".encode(text)  # Unlike a look-up, this refuses codecs that are not for text.
        return codecs.lookup(text).name
    except (LookupError, ValueError):
        raise ArgumentTypeError(f"{text!r} is no known encoding. Try utf-8, cp1252 or cp1250.") from None


def _word(topic: Topic, answers: tuple[str, ...], text: str) -> Choice:
    if text not in answers:
        raise ArgumentTypeError(f"{text!r} is none of {', '.join(answers)}.")
    return Choice(topic, text)


def _choice(topic: Topic, text: str) -> Choice:
    name, _, value = text.rpartition("=")
    if not name or not value:
        raise ArgumentTypeError(f"{text!r} is not of the form NAME=VALUE.")
    if topic in ("kind", "header_row", "machines", "steps"):
        return Choice(topic, value.strip().lower(), sheet=name)
    return Choice(topic, value.strip().lower(), column=name)
