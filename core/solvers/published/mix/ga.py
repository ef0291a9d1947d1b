"""`mix-ga`. Values are minimised, so a member's value is minus its worth."""

from typing import cast

import numpy as np

from core.model import MixProblem
from core.solvers.instance import NEVER
from core.solvers.published.evolution import Evolution, Species
from core.solvers.published.mix.encoding import Genes, mix_of, schedule_of
from core.solvers.published.mix.methods import MixGa
from core.solvers.published.mix.operators import (
    CROSS_SEQUENCES,
    CROSS_SHARES,
    MUTATE_SEQUENCE,
    MUTATE_SHARES,
    operate,
)
from core.solvers.published.population import Population, joined, random_pairs, roulette_without_replacement
from core.solvers.run import Run


class MixEvolution(Evolution):
    def __init__(self, run: Run) -> None:
        self._problem = cast(MixProblem, run.problem)
        mix = mix_of(self._problem)
        genes = mix.parents.shape[1]
        # With limits on quantities, drawing one unit can take a look at every product.
        has_limits = mix.has_least or mix.products.most.min() < NEVER
        work = genes + mix.block * len(mix.made) * has_limits
        super().__init__(run, Species(operate, mix, genes, np.int32, unit=-1, work=int(work)))

    def offer(self, genes: Genes) -> None:
        self.run.offer_schedule(schedule_of(self._problem, genes))


def run_ga(run: Run) -> None:
    with MixEvolution(run) as evolution:
        evolve(evolution, run.parameters)


def evolve(evolution: Evolution, given: MixGa) -> None:
    crossovers = given.share_crossovers + given.sequence_crossovers
    evolution.require_room(given.population + crossovers + given.share_mutations + given.sequence_mutations)
    population = None
    for _ in evolution.generations(given.civilisations):
        population = founded(evolution, given, population)
        evolution.report(population)
        for _ in evolution.generations(given.generations - 1):
            pool = joined(population, *offspring(evolution, population, given))
            population = survivors(evolution.random, pool, given.population)
            evolution.report(population)


def founded(evolution: Evolution, given: MixGa, earlier: Population | None) -> Population:
    """A civilisation's first generation: random, but for the best of the one before."""
    population = evolution.create(given.population)
    if earlier is not None:
        heirs = earlier.best(given.heirs)
        population[np.arange(len(heirs))] = heirs
    return population


def offspring(evolution: Evolution, population: Population, given: MixGa) -> list[Population]:
    random, genes = evolution.random, population.genes
    crossovers = {CROSS_SHARES: given.share_crossovers, CROSS_SEQUENCES: given.sequence_crossovers}
    mutations = {MUTATE_SHARES: given.share_mutations, MUTATE_SEQUENCE: given.sequence_mutations}
    return [
        *(evolution.cross(genes[random_pairs(random, len(genes), n)], how) for how, n in crossovers.items()),
        *(evolution.apply(how, genes[random.integers(len(genes), size=n)]) for how, n in mutations.items()),
    ]


def survivors(random: np.random.Generator, pool: Population, size: int) -> Population:
    """Choose the best member, and then others by a roulette in which no member can win twice."""
    ranking = pool.ranking()
    worth = -pool.values
    fitness = pool.handicapped(worth if worth.min() > 0 else worth - worth.min() + 1)
    others = ranking[1:][roulette_without_replacement(random, fitness[ranking[1:]], size - 1)]
    return pool[np.append(ranking[0], others)]
