"""What an edit starts from and leads to."""

from typing import Any, NamedTuple

from msgspec.structs import replace

from core.model import Problem, Project


class Snapshot(NamedTuple):
    project: Project
    planned_problem: Problem | None = None  # What the project's plan was checked against.

    @property
    def problem(self) -> Any:
        """Untyped, since each table knows which kind of problem it is for."""
        return self.project.problem

    def with_problem(self, problem: Problem) -> "Snapshot":
        return Snapshot(replace(self.project, problem=problem), self.planned_problem)
