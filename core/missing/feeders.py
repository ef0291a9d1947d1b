"""Which orders feed an order: those that it follows, and those whose output it takes in a plan."""

from collections import defaultdict, deque
from collections.abc import Iterator
from typing import NamedTuple

from core.evaluate.layout import Layout
from core.evaluate.visit import Visit


class Feed(NamedTuple):
    feeder: str
    fed: str
    material: str | None  # None if the fed order names the feeder in its `after`.


class Feeders:
    """Made once for a plan, and then asked for any order."""

    def __init__(self, layout: Layout) -> None:
        problem = layout.problem
        by_after = [Feed(earlier, job.id, None) for job in problem.jobs for earlier in job.after]
        by_material = (
            Feed(maker.job.id, taker.job.id, material.id)
            for material in problem.materials
            for maker, taker in supplies_of(layout, material.id)
            if maker.job.id != taker.job.id
        )
        self._into: dict[str, list[Feed]] = defaultdict(list)
        for feed in dict.fromkeys([*by_after, *by_material]):
            self._into[feed.fed].append(feed)

    def of(self, order: str) -> list[Feed]:
        """Down through all levels, the nearest first."""
        feeds, seen, waiting = [], {order}, deque([order])
        while waiting:
            for feed in self._into.get(waiting.popleft(), ()):
                feeds.append(feed)
                if feed.feeder not in seen:
                    seen.add(feed.feeder)
                    waiting.append(feed.feeder)
        return feeds

    def orders_feeding(self, order: str) -> list[str]:
        return list(dict.fromkeys(feed.feeder for feed in self.of(order) if feed.feeder != order))


def supplies_of(layout: Layout, material: str) -> Iterator[tuple[Visit, Visit]]:
    """Each operation that makes the material, with each that takes its units. The oldest units go first."""
    in_stock: deque[tuple[Visit | None, int]] = deque()
    for change in layout.stocks.changes(material):
        if change.parts > 0:
            in_stock.append((change.visit, change.parts))
        wanted = -change.parts
        while wanted > 0 and in_stock:
            maker, parts = in_stock.popleft()
            if parts > wanted:
                in_stock.appendleft((maker, parts - wanted))
            wanted -= parts
            if maker is not None and change.visit is not None:
                yield maker, change.visit
