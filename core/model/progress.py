"""What has happened in a shop so far. Field names are the file's keys."""

from collections.abc import Container
from typing import Literal

from msgspec import Struct, field
from msgspec.structs import replace

from core.model.pieces import Piece
from core.model.routing import StepKey
from core.model.time import Duration, Limit, Moment

# What nobody has reported of a run: when it began; when it began and ended; that it has ended; anything.
Assumed = Literal["start", "times", "end", "all"]
LapsedRule = Literal["max_wait", "pin", "deadline", "idle", "hold", "line"]


class Fact(Struct, frozen=True):
    """A run of a step that has begun: it is over if it has an `end`, else running."""

    job: str
    operation: str
    machine: str
    start: Moment
    end: Moment | None = None
    setup_start: Moment | None = None
    remaining_quantity: float | None = None
    lot: Piece | None = None
    with_: str | None = field(default=None, name="with")
    setup_end: Moment | None = None
    reported_at: Moment | None = None  # When it was last known to run, with `remaining_quantity`. None: now.
    assumed: Assumed | None = None  # None: all of it is reported.
    # The good units that it made, or set out to make. None: all that are needed.
    quantity: float | None = None
    scrapped: float = 0
    expected_end: Moment | None = None  # Of running work, where its usual time does not tell.

    @property
    def key(self) -> StepKey:
        return self.job, self.operation, self.lot

    @property
    def took_time(self) -> bool:
        """False for a mere note that the work had not begun."""
        return self.start != self.end

    @property
    def is_assumed(self) -> bool:
        """Whether its state, done or running, is taken from the plan and has not been reported."""
        return self.assumed in ("end", "all")


class SetUp(Struct, frozen=True):
    """The last run on a machine of an order that has left. The machine's initial state is that run's."""

    machine: str
    at: Moment  # When the run began.
    operation: str | None = None
    operations_since: int = 0  # Since the machine's last cleaning, once that run was over.
    work_since: Duration = 0


class Mount(Struct, frozen=True):
    """The last run with a mounted tool of an order that has left."""

    resource: str
    machine: str
    at: Moment  # When the run began.


class WriteOff(Struct, frozen=True):
    """Material that a count found missing, beyond what lowering its `stock` to 0 can express."""

    material: str
    quantity: float


class Lapse(Struct, frozen=True):
    """A rule that the past has made impossible: the step's pinned start, the longest wait after it, its hold
    on its machine, the line that its leaders have set, its order's deadline, or its machines' idle rule.
    """

    rule: LapsedRule
    job: str
    operation: str
    lot: Piece | None = None
    until: Limit | None = None  # The deadline that holds instead.

    @property
    def key(self) -> StepKey:
        return self.job, self.operation, self.lot


class Progress(Struct, frozen=True):
    """What has happened by `now`. Work that `previous` starts before `frozen_until` stays put."""

    now: Moment
    facts: tuple[Fact, ...] = ()
    frozen_until: Moment | None = None
    # Runs that did not finish their step. One with no length says that the rest had not begun by then.
    part_runs: tuple[Fact, ...] = ()
    set_ups: tuple[SetUp, ...] = ()
    write_offs: tuple[WriteOff, ...] = ()
    lapses: tuple[Lapse, ...] = ()
    mounts: tuple[Mount, ...] = ()

    @property
    def runs(self) -> tuple[Fact, ...]:
        return (*self.part_runs, *self.facts)

    def of_orders(self, orders: Container[str]) -> "Progress":
        """The progress of these orders alone."""
        return replace(
            self,
            facts=tuple(fact for fact in self.facts if fact.job in orders),
            part_runs=tuple(run for run in self.part_runs if run.job in orders),
            lapses=tuple(lapse for lapse in self.lapses if lapse.job in orders),
        )
