"""The best plan that a searcher has met: as planned, or as it runs when times vary."""

from core.solvers.run import is_better
from core.solvers.search.general.futures import Futures
from core.solvers.search.general.walker import Genes, Walker


class BestPlan:
    """The best plan of all cycles. A walker remembers only the best of its current cycle."""

    def __init__(self, walker: Walker) -> None:
        self._walker = walker
        self.cost: tuple[float, ...] = tuple(walker.best_cost.tolist())  # The violation, then each level.
        self.genes = walker.genes()

    def update(self) -> None:
        """Take over the walker's best plan if that is better. It is cheap enough to call at any time."""
        cost = tuple(self._walker.best_cost.tolist())
        if is_better(cost, self.cost):
            self.cost, self.genes = cost, self._walker.best_genes.copied()

    def review(self, moves: int) -> None:
        """Called before each visit to a window, with the moves that were made so far."""
        self.update()

    def genes_to_return_to(self, walker: Walker) -> Genes:
        """Where a walker that has strayed goes back to: the best plan of its cycle."""
        return walker.best_genes


class SafestPlan(BestPlan):
    """The best plan by `Futures.cost_of`. That is slow, so only some plans are judged."""

    def __init__(self, walker: Walker, futures: Futures) -> None:
        super().__init__(walker)
        self._futures, self.cost = futures, futures.cost_of(self.genes)
        parameters, self._next_review = walker.parameters, 0
        by_size = int(parameters.review_moves_per_operation * len(walker.steps))
        self._interval = max(parameters.least_review_moves, by_size)

    def update(self) -> None:
        """Take the first valid plan at once. Later plans must wait for a review."""
        if self.cost[0] and not self._walker.best_cost[0]:
            self.genes = self._walker.best_genes.copied()
            self.cost = self._futures.cost_of(self.genes)

    def review(self, moves: int) -> None:
        self.update()
        if moves < self._next_review:
            return
        self._next_review = moves + min(moves // 2, self._interval)  # A short search gets its reviews too.
        walker = self._walker
        self._judge(walker.genes(), is_current=True)
        # A small shop cools between two reviews, so they could miss its coldest plans.
        if len(walker.steps) <= walker.parameters.most_operations_for_two_reviews:
            self._judge(walker.best_genes.copied(), is_current=False)

    def _judge(self, genes: Genes, is_current: bool) -> None:
        cost = self._futures.cost_of(genes, learns=is_current)
        if is_better(cost, self.cost):
            self.cost, self.genes = cost, genes

    def genes_to_return_to(self, walker: Walker) -> Genes:
        return walker.best_genes if self.cost[0] else self.genes
