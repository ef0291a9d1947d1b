"""Runs the trials, and words a report that a planner can pass on. It holds none of the planner's data."""

import pkgutil
import platform
import re
import sys
from collections.abc import Iterator
from importlib.metadata import version
from typing import NamedTuple

from core.io.monitor import Monitor, unmonitored
from core.language import ENGLISH, in_language, marked, marked_as, tr, tr_count
from core.model import InputError
from core.model.bilingual import english_of
from core.solvers.processes import cpp_runtime
from core.solvers.processes.child import Child, ChildDied, Link
from core.solvers.settings import core_count

POLL_SECONDS = 0.05


class Check(NamedTuple):
    """The title and the remedy are marked texts."""

    title: str
    trial: str  # A function in `trials`.
    remedy: str
    patience: float = 60  # Seconds.


class Finding(NamedTuple):
    check: Check
    is_good: bool
    text: str  # In the planner's language.
    english: str


_CHILD = Check(
    marked("Child process"),
    "child_process",
    marked(
        "Ask whoever looks after this computer to let Linewright start its own program: a virus scanner or "
        "a policy may forbid it. Until then the window plans without its own process, and gives no proofs."
    ),
)
_RUNTIME = Check(marked("Visual C++ runtime"), "cpp_runtime", cpp_runtime.REMEDY)
CHECKS = (
    _CHILD,
    *([_RUNTIME] if sys.platform == "win32" else []),
    Check(
        marked_as("planning method", "Search"),
        "search",
        marked(
            "Install Linewright again, and see whether a virus scanner has taken away one of its files. "
            "Until then, plan with the method 'Exact' or a rule."
        ),
        600,
    ),
    Check(
        "CP-SAT",
        "cp_sat",
        marked(
            "Install Linewright again, and see whether a virus scanner has taken away one of its files. "
            "Until then, plan with the method 'Search'."
        ),
    ),
    Check(
        marked("Workbook"),
        "workbook",
        marked("Free some disk space, or set TEMP to a folder that you may write in."),
    ),
    Check(
        marked("Settings folder"),
        "settings_folder",
        marked(
            "Set LINEWRIGHT_HOME to a folder that you may write in. Until then no recovery copies are kept."
        ),
    ),
    Check(
        marked("Cache folder"),
        "cache_folder",
        marked("Set LINEWRIGHT_CACHE to a folder that you may write in."),
    ),
    Check(
        marked("Documents folder"),
        "documents_folder",
        marked(
            "Save projects in another folder. On Windows, allow Linewright in 'Controlled folder access'."
        ),
    ),
)


def examine(monitor: Monitor = unmonitored) -> Iterator[Finding]:
    """Every check runs in a child process, so it stops at once if none can be started."""
    for number, check in enumerate(CHECKS):
        yield (finding := _try(check, number / len(CHECKS), monitor))
        if check is _CHILD and not finding.is_good:
            return


@in_language(ENGLISH)
def report(findings: list[Finding]) -> str:
    """In English, for whoever gives support."""
    return "\n".join([heading(), "", *map(finding_text, findings), "", verdict(findings)])


def heading() -> str:
    if getattr(sys, "frozen", False):
        # Translators: the download that needs no Python.
        program = tr("Linewright {version} (bundle)", version=version("linewright"))
    else:
        program = tr("Linewright {version} (from Python)", version=version("linewright"))
    cores = tr_count("{count} core", "{count} cores", core_count())
    return f"{program}\n{platform.platform()}, {cores}, Python {platform.python_version()}"


def finding_text(finding: Finding) -> str:
    """Its lines in the English report."""
    line = f"{'OK' if finding.is_good else 'FAILED':<8}{finding.check.title}: {finding.english}"
    return line if finding.is_good else f"{line}\n{'':<8}{finding.check.remedy}"


def verdict(findings: list[Finding]) -> str:
    failed = sum(not finding.is_good for finding in findings)
    if len(findings) < len(CHECKS):
        return tr("The other checks need a child process, and were not tried.")
    if not failed:
        return tr("Everything works on this computer.")
    return tr_count(
        "{count} of {total} checks failed.", "{count} of {total} checks failed.", failed, total=len(findings)
    )


def _try(check: Check, share_done: float, monitor: Monitor) -> Finding:
    try:
        with Child(f"{__name__}:_serve", check.trial, may_use_spare=False) as child:
            while (text := child.receive(POLL_SECONDS, check.patience)) is None:
                monitor(share_done)
    except ChildDied as error:
        return _failure(check, error.cause)
    except InputError as error:
        return _failure(check, error.issues[0].message)
    return Finding(check, True, text, english_of(text))


def _failure(check: Check, cause: str) -> Finding:
    return Finding(check, False, _without_names(cause), _without_names(english_of(cause)))


def _serve(link: Link, trial: str) -> None:
    link.send(pkgutil.resolve_name(f"core.doctor.trials:{trial}")())


def _without_names(text: str) -> str:
    """Of each path, only the last part stays."""
    return re.sub(r"""(?<![\w.])(?:[A-Za-z]:)?[\\/](?:[^\\/'":\n]*[\\/])+""", ".../", text)
