"""A hidden sheet with what a project holds beside its problem and plan: scenarios, history and the like."""

import base64
import json
import zlib
from datetime import datetime
from itertools import chain
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from core.io.codec import Decoder
from core.io.json_files import parse_json
from core.io.json_format import extras_to_json, with_extras
from core.io.workbook.reading.source import Source
from core.io.workbook.sheet import Form
from core.language import tr
from core.model import InputError, Issue, Problem, Project, ShopProblem
from core.model.limits import MAX_FILE_BYTES
from core.model.time import TimeUnit, from_datetime
from core.model.time_tags import shifted

PROJECT_RECORD = "Project record"
_CELL_LENGTH = 8_000
_CLOCK = "clock"  # What its times count in and from, since the planner may change both on the sheet Settings.


class _Clock(Struct):
    time_unit: TimeUnit
    start: datetime | None = None


def project_record(project: Project) -> list[Form]:
    """Packed into plain letters and digits, which no spreadsheet program trims or converts."""
    extras = extras_to_json(replace(project, result=None))
    if not extras:
        return []
    if isinstance(problem := project.problem, ShopProblem) and extras.keys() & {"published", "history"}:
        extras[_CLOCK] = {
            "time_unit": problem.time_unit,
            "start": problem.start and problem.start.isoformat(),
        }
    text = base64.b64encode(zlib.compress(json.dumps(extras).encode())).decode()
    rows = [[text[at : at + _CELL_LENGTH]] for at in range(0, len(text), _CELL_LENGTH)]
    return [Form(PROJECT_RECORD, rows, len(rows), (80,), is_hidden=True)]


def with_recorded(source: Source, project: Project) -> Project:
    text = "".join(map(str, chain.from_iterable(source.rows_of(PROJECT_RECORD))))
    if not text:
        return project
    place = tr("The hidden sheet '{sheet}'", sheet=PROJECT_RECORD)
    try:
        content = zlib.decompressobj().decompress(base64.b64decode(text), MAX_FILE_BYTES)
        return replace(_on_todays_clock(project.problem, parse_json(place, content)), result=project.result)
    except (ValueError, zlib.error, InputError) as error:
        remedy = tr("Go back to an earlier copy, or unhide and delete that sheet to open the rest.")
        raise InputError(
            Issue(place, tr("The scenarios or the history on it cannot be read."), remedy)
        ) from error


def _on_todays_clock(problem: Problem, extras: Any) -> Project:
    if not isinstance(extras, dict) or _CLOCK not in extras or not isinstance(problem, ShopProblem):
        return with_extras(problem, extras)
    then: _Clock = Decoder(extras[_CLOCK]).decode(_Clock, extras.pop(_CLOCK))
    project = with_extras(replace(problem, time_unit=then.time_unit, start=then.start), extras)
    seconds = from_datetime(then.start, problem.start) if then.start and problem.start else 0
    published = project.published and shifted(project.published, seconds)
    return replace(project, problem=problem, published=published, history=shifted(project.history, seconds))
