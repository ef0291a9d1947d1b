"""What every metaheuristic needs: its compiled operators run in slices, and its best member handed in.

A method's kernel is `kernel(data, operator, genes, scores, random)`. It applies one operator in place to
each row of `genes`, a crossover to each two neighbours, and then scores the rows.
"""

import math
from collections.abc import Callable, Iterator
from itertools import count
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from core.language import format_number, marked, tr
from core.model import InputError, Issue
from core.model.bilingual import sentence, sentences
from core.solvers.kernel.prepare import prepare
from core.solvers.kernel.random import new_random
from core.solvers.published.population import Population
from core.solvers.run import Run, Stopped, is_better
from core.solvers.solution import Solution

EVALUATE, CREATE, CROSS, MUTATE = range(4)
WORK_PER_SLICE = 500_000
MOST_GENES = 20_000_000


class Species(NamedTuple):
    kernel: Callable[..., None]
    data: Any
    genes: int
    gene_type: type
    unit: float  # A value times this is the objective as reported.
    work: int = 0  # Steps for one member, where that is more than its genes.


class Evolution:
    """Leaving the `with` block hands in the best member, however it is left."""

    def __init__(self, run: Run, species: Species) -> None:
        self.run = run
        self.random = np.random.default_rng(run.settings.seed % 2**64)
        self.evaluations = 0
        self._species = species
        self._kernel_random = new_random(run.settings.seed)
        # Slices are counted in work rather than time, so that they are the same on every run.
        self._slice = max(1, WORK_PER_SLICE // max(species.genes, species.work))
        self.best = Population(self._blank(1), np.full((1, 2), math.inf))
        self._is_offered = True
        self._generation = 0

    def __enter__(self) -> Self:
        kernel, data = self._species[:2]
        prepare(self.run, kernel, data, EVALUATE, self.best.genes, self.best.scores, self._kernel_random)
        return self

    def __exit__(self, *_: object) -> None:
        self._offer_best()
        if self.run.rejected:
            verdict = sentence(marked("The best plan that this method found cannot be used."))
            self.run.message = sentences(verdict, self.run.why_rejected())

    @property
    def best_score(self) -> tuple[float, ...]:
        return tuple(self.best.scores[0].tolist())

    def require_room(self, members: int) -> None:
        if members * self._species.genes > MOST_GENES:
            # Translators: of a genetic algorithm.
            message = tr(
                "{members} members of {genes} genes are too many to hold.",
                members=format_number(members),
                genes=format_number(self._species.genes),
            )
            # Translators: 'auto' is the method that the window calls 'Automatic'. Use your name for that.
            remedy = tr("Choose a smaller population, or the method 'auto'.")
            raise InputError(Issue(tr("Method '{method}'", method=self.run.settings.method), message, remedy))

    def create(self, members: int, operator: int = CREATE) -> Population:
        return self.apply(operator, self._blank(members))

    def cross(self, parents: NDArray[Any], operator: int = CROSS) -> Population:
        return self._in_slices(operator, parents, self._slice + self._slice % 2)

    def apply(self, operator: int, genes: NDArray[Any]) -> Population:
        """Changes `genes`. Raises `Stopped` when the run should end."""
        return self._in_slices(operator, genes, self._slice)

    def vary(self, population: Population, crossover_rate: float, mutation_rate: float) -> None:
        """In place and by chance: each two neighbours cross, and then each member mutates."""
        crossed = np.flatnonzero(np.repeat(self.random.random(len(population) // 2) < crossover_rate, 2))
        population[crossed] = self.cross(population.genes[crossed])
        mutated = np.flatnonzero(self.random.random(len(population)) < mutation_rate)
        population[mutated] = self.apply(MUTATE, population.genes[mutated])

    def generations(self, most: int | None = None) -> Iterator[int]:
        """The run's iteration limit counts generations, over all the loops of a method."""
        for number in count() if most is None else range(most):
            limit = self.run.settings.iterations
            if self._should_stop() or (limit is not None and self._generation > limit):
                raise Stopped
            yield number

    def report(self, population: Population) -> None:
        """Ends a generation: the best value so far, and the mean of the members that keep every rule."""
        values, unit = population.values[population.excess == 0], self._species.unit
        if len(values):
            self.run.generation(self._generation, self.best_score[1] * unit, float(values.mean()) * unit)
        self._generation += 1

    def offer(self, genes: NDArray[Any]) -> None:
        """Hand in a member's plan.

        By default, EVALUATE leaves it in the data's `plan`, with no random draw.
        """
        kernel, data = self._species[:2]
        kernel(data, EVALUATE, genes[None].copy(), np.zeros((1, 2)), self._kernel_random)
        self.run.offer(Solution(*(column.copy() for column in data.plan)))

    def _should_stop(self) -> bool:
        """Whether to stop, which is never before there is a plan. The first takes only one slice."""
        return self.evaluations > 0 and self.run.should_stop()

    def _blank(self, members: int) -> NDArray[Any]:
        self.require_room(members)
        return np.zeros((members, self._species.genes), self._species.gene_type)

    def _in_slices(self, operator: int, genes: NDArray[Any], rows: int) -> Population:
        kernel, data = self._species[:2]
        scores = np.zeros((len(genes), 2))
        for first in range(0, len(genes), rows):
            if self._should_stop():
                raise Stopped
            part = Population(genes[first : first + rows], scores[first : first + rows])
            kernel(data, operator, part.genes, part.scores, self._kernel_random)
            self.evaluations += len(part)
            self._remember(part.best(1))
        return Population(genes, scores)

    def _remember(self, member: Population) -> None:
        score = tuple(member.scores[0].tolist())
        if is_better(score, self.best_score):
            self.best, self._is_offered = member, False
        # A plan at 0 is optimal, and handing it in ends the run.
        if not self._is_offered and (not any(score) or (self.best_score[0] == 0 and self.run.wants_plan())):
            self._offer_best()

    def _offer_best(self) -> None:
        if not self._is_offered:
            self._is_offered = True
            self.offer(self.best.genes[0])
