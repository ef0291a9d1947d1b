"""The state before or after an edit: a project, and the problem that its plan was made for."""

from typing import NamedTuple

from msgspec.structs import replace

from core.model import Problem, Project, ShopProblem


class Snapshot(NamedTuple):
    project: Project
    planned_problem: Problem | None = None  # What the project's plan was checked against.

    @property
    def problem(self) -> Problem:
        return self.project.problem

    @property
    def shop(self) -> ShopProblem:
        assert isinstance(self.project.problem, ShopProblem)
        return self.project.problem

    def with_problem(self, problem: Problem) -> "Snapshot":
        return Snapshot(replace(self.project, problem=problem), self.planned_problem)
