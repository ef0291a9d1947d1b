"""A plan read from a file is only a claim, until the checker has seen it."""

import hashlib
import math

import msgspec
from msgspec.structs import replace

from core.evaluate import checked_result
from core.io.codec import encode
from core.language import ENGLISH, current_language, marked, tr
from core.model import MixProblem, Problem, Result, ShopProblem, find_issues
from core.model.bilingual import in_current_language, sentence


def fingerprint(problem: Problem) -> str:
    """Stored beside a proof or a bound, which says nothing about other data."""
    unit = "h" if isinstance(problem, MixProblem) else problem.time_unit
    text = msgspec.json.encode(encode(type(problem), problem, unit), order="sorted")
    for end in (b",", b"]", b"}"):
        text = text.replace(b".0" + end, end)  # 2 and 2.0 are the same number.
    return hashlib.sha256(text).hexdigest()[:16]


def proof_fingerprint(problem: Problem, result: Result | None) -> str | None:
    """The problem's fingerprint, if the result claims anything that the checker cannot confirm."""
    has_proof = result and (result.bound is not None or result.status in ("optimal", "infeasible"))
    return fingerprint(problem) if has_proof else None


def without_outdated_proof(problem: Problem, stored: Result, proven_for: str | None) -> Result:
    if proven_for is None or proven_for == fingerprint(problem):
        return stored
    if stored.has_plan:
        return replace(stored, status="feasible", bound=None)
    message = sentence(marked("The data has changed since it was planned."))
    return replace(stored, status="unknown", bound=None, message=message)


def rechecked(problem: Problem, stored: Result | None) -> Result | None:
    """With the checker's figures and broken rules, and with its texts in the current language.

    A proof stands only while the plan's value is the same.
    """
    if stored is None:
        return None
    message = message_of(problem, stored)
    if not stored.has_plan:
        return replace(stored, message=message)
    if find_issues(problem):
        note = tr("The plan could not be checked, because the data has issues.")
        return replace(
            stored, status="unknown", objective=(), bound=None, measures={}, broken_rules=(note,), message=""
        )
    fresh = checked_result(problem, stored.schedule, stored.method or "by hand")
    if fresh.broken_rules or not _is_same(fresh.objective, stored.objective):
        return fresh
    status = "optimal" if stored.status == "optimal" else fresh.status
    return replace(fresh, status=status, bound=stored.bound, seconds=stored.seconds, message=message)


def message_of(problem: Problem, result: Result) -> str:
    """The result's message in the current language, whichever it was made or saved in."""
    if result.status == "infeasible" and isinstance(problem, ShopProblem) and current_language() != ENGLISH:
        # Imported late: opening a file should not load the solvers.
        from core.solvers.bounds.shortfalls import shortfall_text, shortfalls, tells_of_shortfall

        if tells_of_shortfall(result.message) and not find_issues(problem) and (found := shortfalls(problem)):
            return shortfall_text(found)
    return in_current_language(result.message)


def _is_same(one: tuple[float, ...], other: tuple[float, ...]) -> bool:
    pairs = zip(one, other, strict=False)
    return len(one) == len(other) and all(math.isclose(a, b, rel_tol=1e-11, abs_tol=1e-9) for a, b in pairs)
