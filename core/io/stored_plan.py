"""A plan read from a file is only a claim, until the checker has seen it."""

import hashlib
import math

import msgspec
from msgspec.structs import replace

from core.evaluate import checked_result
from core.io.codec import encode
from core.model import MixProblem, Problem, Result, find_issues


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
    return replace(stored, status="unknown", bound=None, message="The data has changed since it was planned.")


def rechecked(problem: Problem, stored: Result | None) -> Result | None:
    """With the checker's figures and broken rules. A proof stands only while the value is the same."""
    if stored is None or not stored.has_plan:
        return stored
    if find_issues(problem):
        note = "The plan could not be checked, because the data has issues."
        return replace(
            stored, status="unknown", objective=(), bound=None, measures={}, broken_rules=(note,), message=""
        )
    fresh = checked_result(problem, stored.schedule, stored.method or "by hand")
    if fresh.broken_rules or not _is_same(fresh.objective, stored.objective):
        return fresh
    status = "optimal" if stored.status == "optimal" else fresh.status
    return replace(fresh, status=status, bound=stored.bound, seconds=stored.seconds, message=stored.message)


def _is_same(one: tuple[float, ...], other: tuple[float, ...]) -> bool:
    pairs = zip(one, other, strict=False)
    return len(one) == len(other) and all(math.isclose(a, b, rel_tol=1e-11, abs_tol=1e-9) for a, b in pairs)
