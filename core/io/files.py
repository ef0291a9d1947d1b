"""The one door to files. Each format's code is loaded only when a file of that format is met."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from msgspec.structs import replace

from core.io.archive_guard import check_file_size
from core.io.export.options import USUAL_EXPORT, ExportOptions
from core.io.importing.options import ImportOptions
from core.io.json_files import looks_like_json, read_json, write_json
from core.io.json_format import project_from_json, project_to_json, result_from_json, result_to_json
from core.io.monitor import Monitor, unmonitored
from core.io.stored_plan import rechecked
from core.io.workbook.detect import is_own_workbook
from core.language import ENGLISH, current_language, in_language, listed, tr
from core.model import InputError, Issue, MixProblem, Problem, Project, Result, Scenario, validate

Holder = TypeVar("Holder", Project, Scenario)

PROJECT_SUFFIXES = (".json", ".xlsx")
PLAN_SUFFIXES = (".json", ".xlsx", ".csv")


def read_project(path: Path, options: ImportOptions | None = None, monitor: Monitor = unmonitored) -> Project:
    """Any kind of file. Checks the form only, so that half-finished projects open."""
    return _read(Path(path), options or ImportOptions(), monitor, must_be_valid=False)


def read_valid_project(
    path: Path, options: ImportOptions | None = None, monitor: Monitor = unmonitored
) -> Project:
    """Like `read_project`, but refuses a problem with issues. A workbook's are named by sheet and cell."""
    return _read(Path(path), options or ImportOptions(), monitor, must_be_valid=True)


def is_foreign_table(path: Path) -> bool:
    """Whether it is for the importer: neither JSON nor a workbook in Linewright's own layout."""
    return not looks_like_json(Path(path)) and not is_own_workbook(Path(path))


def write_project(path: Path, project: Project, monitor: Monitor = unmonitored) -> None:
    """Both formats hold all of it."""
    path = Path(path)
    if current_language() != ENGLISH:
        scenarios = tuple(map(_with_english_rules, project.scenarios))
        project = replace(_with_english_rules(project), scenarios=scenarios)
    if require_suffix(path, PROJECT_SUFFIXES) == ".json":
        data = project_to_json(project)
        monitor(0.7)
        write_json(path, data)
    else:
        from core.io.export.workbook import write_workbook

        write_workbook(path, replace(project, result=_for_a_file(project.problem, project.result)), monitor)


def export_plan(
    path: Path,
    problem: Problem,
    result: Result,
    monitor: Monitor = unmonitored,
    options: ExportOptions = USUAL_EXPORT,
) -> None:
    """The plan is checked again, and marked with any rule that it breaks."""
    path = Path(path)
    suffix = require_suffix(path, PLAN_SUFFIXES)
    monitor(0)
    result = _for_a_file(problem, result) or result
    if suffix == ".xlsx":
        from core.io.export.workbook import write_workbook

        write_workbook(path, Project(problem, result), monitor, options)
    elif suffix == ".json":
        write_json(path, result_to_json(result))
    else:
        from core.io.export.csv_file import write_plan_csv

        write_plan_csv(path, problem, result, monitor, options.csv)


def read_result(path: Path, problem: Problem, options: ImportOptions | None = None) -> Result:
    """The plan in a result file, project, exported workbook or CSV, checked against `problem`."""
    path = Path(path)
    with _within_memory(path):
        check_file_size(path)
        stored = _stored_result(path, problem, options or ImportOptions())
        return rechecked(problem, stored) or stored


def write_blank_template(path: Path, all_rules: bool = False) -> None:
    from core.io.workbook.template_shop import example_shop
    from core.model.features import TOPICS

    require_suffix(Path(path), (".xlsx",))
    write_project(
        path, Project(example_shop(), shown_rules=tuple(t.key for t in TOPICS) if all_rules else ())
    )


def require_suffix(path: Path, allowed: tuple[str, ...]) -> str:
    if path.suffix.lower() not in allowed:
        message = (
            tr("'{extension}' files cannot be written here.", extension=path.suffix)
            if path.suffix
            else tr("It has no extension.")
        )
        raise InputError(
            Issue(str(path), message, tr("End the name in {extensions}.", extensions=listed(allowed, "or")))
        )
    return path.suffix.lower()


@in_language(ENGLISH)
def _for_a_file(problem: Problem, result: Result | None) -> Result | None:
    return rechecked(problem, result)


def _with_english_rules(holder: Holder) -> Holder:
    """A file holds the same broken rules, whatever the window's language."""
    result = holder.result
    if result is None or not result.broken_rules:
        return holder
    english = _for_a_file(holder.problem, result) or result
    return replace(holder, result=replace(result, broken_rules=english.broken_rules))


def _read(path: Path, options: ImportOptions, monitor: Monitor, must_be_valid: bool) -> Project:
    with _within_memory(path):
        if not path.is_dir():
            check_file_size(path)
        monitor(0)
        if looks_like_json(path):
            project = _with_objective(project_from_json(_with_start(read_json(path), options)), options)
        elif is_own_workbook(path, monitor):
            from core.io.workbook.reading.project import read_workbook

            project = _with_objective(read_workbook(path, options, monitor, must_be_valid), options)
        else:
            from core.io.importing import import_project

            return import_project([path], options, monitor)  # Always valid.
        if must_be_valid:
            validate(project.problem)
        monitor(0.9)
        scenarios = tuple(replace(s, result=rechecked(s.problem, s.result)) for s in project.scenarios)
        return replace(project, result=rechecked(project.problem, project.result), scenarios=scenarios)


def _with_start(data: Any, options: ImportOptions) -> Any:
    """Set before decoding, so that dates stay where they are and numbers count from the new start."""
    if options.start is None or not isinstance(data, dict) or data.get("kind") != "shop":
        return data
    return data | {"start": options.start.isoformat()}


def _with_objective(project: Project, options: ImportOptions) -> Project:
    if isinstance(project.problem, MixProblem):
        if options.objective or options.start:
            message = tr("A product mix has its own goal, and counts hours from 0.")
            raise InputError(
                Issue("--objective" if options.objective else "--start", message, tr("Leave it out."))
            )
        return project
    if options.objective is None or project.problem.objective == ({options.objective: 1},):
        return project
    result = project.result if project.result and project.result.has_plan else None
    return replace(
        project,
        problem=replace(project.problem, objective=({options.objective: 1},)),
        result=result and replace(result, status="feasible", bound=None),
    )


def _stored_result(path: Path, problem: Problem, options: ImportOptions) -> Result:
    if not looks_like_json(path):
        from core.io.workbook.reading.plan import read_plan_table

        return read_plan_table(path, problem, options)
    data = read_json(path)
    if isinstance(data, dict) and "kind" in data and "status" not in data:
        extras = data.get("project")
        data = extras.get("result") if isinstance(extras, dict) else None
        if data is None:
            raise InputError(
                Issue(str(path), tr("It holds a problem, but no plan."), tr("Pick a result file."))
            )
    return result_from_json(data, problem)


@contextmanager
def _within_memory(path: Path) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        remedy = tr("Close other programs, or plan it in smaller parts.")
        raise InputError(Issue(str(path), tr("There is not enough memory to read it."), remedy)) from None
