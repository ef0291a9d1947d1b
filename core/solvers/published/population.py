"""Members with their scores, and the ways of choosing among them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.model.arrays import Floats, Ints

EXCESS, VALUE = range(2)


@dataclass(frozen=True, eq=False)
class Population:
    genes: NDArray[Any]  # A row for each member.
    scores: Floats  # [member, (how far it is past a hard limit, the value to minimise)]

    def __len__(self) -> int:
        return len(self.genes)

    def __getitem__(self, members: Ints) -> "Population":
        return Population(self.genes[members], self.scores[members])

    def __setitem__(self, members: Ints, others: "Population") -> None:
        self.genes[members], self.scores[members] = others.genes, others.scores

    @property
    def values(self) -> Floats:
        return self.scores[:, VALUE]

    @property
    def excess(self) -> Floats:
        return self.scores[:, EXCESS]

    def ranking(self) -> Ints:
        """Best first. A member within the hard limits beats any that is not."""
        return np.lexsort((self.values, self.excess))

    def best(self, count: int) -> "Population":
        return self[self.ranking()[:count]]

    def handicapped(self, fitness: Floats) -> Floats:
        """The fitness, with members past a hard limit below all others, and the lower the further past."""
        is_past = self.excess > 0
        if not is_past.any():
            return fitness
        share = self.excess[is_past].min() / np.where(is_past, self.excess, 1)
        return np.where(is_past, fitness.min() * share / 2, fitness)


def joined(*parts: Population) -> Population:
    return Population(np.concatenate([p.genes for p in parts]), np.concatenate([p.scores for p in parts]))


def roulette(random: np.random.Generator, fitness: Floats, count: int) -> Ints:
    edges = np.cumsum(fitness)
    return np.searchsorted(edges[:-1], random.random(count) * edges[-1], side="right")


def roulette_without_replacement(random: np.random.Generator, fitness: Floats, count: int) -> Ints:
    """A race of exponential clocks ends in the same order as spinning a wheel that loses each winner."""
    return np.argsort(random.exponential(size=len(fitness)) / fitness, kind="stable")[:count]


def roulette_pairs(random: np.random.Generator, fitness: Floats, children: int) -> Ints:
    """Parents for at least this many children, as neighbours. The two of a pair differ where they can."""
    first = roulette(random, fitness, (children + 1) // 2)
    edges = np.cumsum(fitness)
    spin = random.random(len(first)) * (edges[-1] - fitness[first])
    past_first = np.where(spin < edges[first] - fitness[first], spin, spin + fitness[first])
    return np.column_stack((first, np.searchsorted(edges[:-1], past_first, side="right"))).ravel()


def random_pairs(random: np.random.Generator, size: int, children: int) -> Ints:
    return roulette_pairs(random, np.ones(size), children)
