"""The general search's data. A record keeps the fields of one operation, option or job together in memory.

After the operations come dummy ones, so that no link is ever missing. Each machine has one, which stands
before its first operation and behind its last. The final dummy is `nobody`, which ends at 0.

Times are in ticks. "Working time" counts only the ticks in which a calendar works. A pair `first_x`, `last_x`
is a range that leaves out its end, unless a comment says otherwise.
"""

from typing import NamedTuple

from core.model import MEASURES
from core.model.arrays import Floats, Ints
from core.solvers.kernel.random import Random
from core.solvers.search.general.parameters import KernelParameters
from core.solvers.search.general.tables import Table

Members = tuple[int] | Ints  # One operation, or a batch. Code for the tuple is compiled apart, without loops.

# Totals beside the measures: ticks by which hard limits are missed, by which routes pass their aims, and that
# machines work.
VIOLATION, OVERRUN, WORK, TOTALS = range(len(MEASURES), len(MEASURES) + 4)

# A step with no flag but FINAL takes the decoder's short way.
FINAL = 1 << 0  # Nothing in its job follows it.
INTRICATE = 1 << 1  # It needs the long way for a reason that has no flag of its own.
SKIPPED = 1 << 2
UNBROKEN = 1 << 3  # It may not pause over a break.
PINNED = 1 << 4
OVERLAPS = 1 << 5  # Its followers may start before it ends.
TIES = 1 << 6  # A maximum wait ties its followers to it.
TIED = 1 << 7  # A maximum wait ties it to a leader.
BATCHED = 1 << 8
OWN_NEEDS = 1 << 9  # In a batch, it holds more than the batch does.
NO_QUEUE = 1 << 10  # It does not wait for its machine's previous operation.
ALONE = 1 << 11  # Its place among its machine's operations means nothing.
NEEDS_JOB = 1 << 12  # Its changeover cannot begin before it is ready.
BLOCKS = 1 << 13  # Its machine stays occupied until its followers start.
BLOCKS_TO_END = 1 << 14  # With BLOCKS: until they end.
BLOCKABLE = 1 << 15  # Other work can block its machine.
MOUNTS = 1 << 16  # It needs a mounted tool.
CLEANED = 1 << 17  # Its machine is cleaned from time to time.
HAS_BANS = 1 << 18  # Its machine has forbidden changeovers.
SAME_LINE = 1 << 19


class Step:
    """An operation in the plan. The fields that the decoder's short way reads come first."""

    flags: int
    previous: int  # Its leader, if it has only one.
    machine: int
    family: int
    row: int  # Where the changeovers after it begin in `Shop.changeover`.
    repeat: int  # The set-up is saved after an operation with the same number.
    setup: int
    duration: int
    earliest: int  # By its release, its hold or its pin.
    wait: int
    calendar: int
    job: int
    position: int  # In the trial list.
    edit: int  # Its index in `Plan.edits` during a move, else NONE.
    before: int  # Its neighbours on the machine, in the current plan and up to the cut.
    behind: int
    option: int
    hold: int  # The search holds it back until then.
    joins: int  # Whether it forms one batch with the entry before it in the list.
    first_option: int
    last_option: int
    first_leader: int  # In `Shop.links`. Its leaders end where its followers begin.
    first_follower: int
    last_follower: int
    first: int  # The first and the last operation of its route, which is its lot.
    last: int
    own_flags: int  # Those that do not depend on its option.
    release: int
    pinned_start: int
    max_wait: int
    end_from: int  # While its bundle is placed: it must not end before then.
    blocked_until: int  # Likewise: a later entry of the bundle frees its machine only then.
    blocked_by: int
    line_mate: int  # See `moves.lines`.
    first_use: int
    last_use: int
    load: int
    previous_machine: int  # Where and when the previous plan had it.
    previous_start: int
    usual_before: int  # Following any other operation counts as `turn_price` more changes of the plan.
    turn_price: int
    setup_start: int
    setup_end: int
    must_precede: int  # The operation that a locked queue puts directly behind it, or NONE.
    unhindered: int  # Its start in working time and its changeover, as `screening` sees the current plan.
    changeover: int
    opens_batch: bool
    send_ahead: float


class Times:
    """What decoding gives an operation."""

    start: int
    end: int
    handover: int  # When its followers may start.
    begun: int  # Its start and its end in working time.
    worked: int
    cause: int  # The operation that it waited for last.
    before: int  # The operation before it on its machine.
    stretch: int  # The stretch in which it ends.
    calendar: int
    is_inside: bool  # Whether it is in a bundle, and not its first entry.
    load: int  # Of its batch so far.
    queued: int  # The latest arrival at its machine so far.


class Sensitivity:
    """How much the energy rises for each tick that an operation ends later."""

    rate: float
    own_rate: float  # The part of `rate` that its own job's completion adds to the totals at once.
    slack: float  # After this many ticks, each further one costs `slack_rate` more.
    slack_rate: float


class Exit:
    """An operation or a machine at the cut, for which the rest of the plan waits, with its sensitivity."""

    operation: int
    stretch: int
    worked: int  # Its end in working time when it was priced.
    rate: float
    slack: float
    slack_rate: float


class Option:
    """A way to perform an operation. After the options comes one for each machine: its changeover."""

    machine: int
    duration: int
    row: int
    flags: int
    setup: int
    handover: int  # The work that is done when followers may start.
    calendar: int
    stretch: int  # Where the last look-up in its calendar ended.
    first_need: int
    last_need: int
    batch_kind: int  # Options with the same number can form one batch.
    join_kind: int  # It can join a batch with the same number later without changing it.
    aim: int  # The working time by which a final operation should end. See `aims`.
    first_skip: int
    last_skip: int
    first_tool: int
    last_tool: int
    cost_rate: float
    per_unit: float


class Machine:
    stretch: int  # Where the last look-up in its calendar ended.
    capacity: int
    idle_rule: int
    has_setter: bool
    longest_part: bool  # Whether the longer of changeover and set-up counts, not their sum.
    unbroken_changeover: bool
    setting: int  # The option that stands for its changeover.
    next_slot: int  # Under `fifo`: the head of its queue.
    beyond_cut: int  # Its first operation beyond the cut. See `seam`.
    first_awaited: int  # In `Shop.links`: what it is blocked for, if it is full at the start.
    first_awaited_end: int  # Those from here on must end, and the earlier ones only start.
    last_awaited: int
    line: int
    cleaning_time: int
    cleaning_operations: int  # The most between two cleanings.
    cleaning_work: int


class Soiling:
    """What a machine has done since it was cleaned."""

    operations: int
    work: int


class Tool:
    """A mounted tool after its last use so far."""

    machine: int  # NONE if it is wherever it is needed.
    free: int
    user: int


class Job:
    first: int  # Its first and its last operation.
    last: int
    first_final: int
    last_final: int
    release: int
    due: int
    deadline: int
    package: int
    blur: int  # See `overrun`.
    weight: float
    pressure: float  # Its weight in the overrun.


class Stretch:
    """A period without a break in one calendar."""

    end: int
    offset: int  # Working time plus this is the time of day, within the stretch.
    worked_begin: int
    worked_end: int
    previous_end: int


class Store:
    """A pool of resources, or a material."""

    first: int  # Where its entries begin in `Plan.entries`, and how many it has room for.
    room: int
    cursor: int  # The entry at which the last look-up ended.
    first_supply: int  # Where its entries begin in `Shop.supplies`.
    supply: int  # The supply at which the last look-up ended.
    guard: int  # The spare high bit of each resource in the pool. 0 for a material.
    is_staffed: bool
    free_from: int  # When a material can be bought.


class Entry:
    time: int
    amount: int
    owner: int  # The operation that lets go of the resource then, or makes the material.


class Need:
    store: int
    units: int
    own_units: int  # The part that each member of a batch holds for itself.


class Use:
    store: int
    taken: int
    made: int


class Edit:
    """One operation's part in a move."""

    operation: int
    option: int
    hold: int
    joins: int
    key: float  # Its new place among the positions of the current list.


class Pull:
    """An operation that must come earlier in the trial list. See `moves.unblocking`."""

    operation: int
    reason: int
    passes: int  # How many operations ahead of it on its machine it may pass.


class Traits:
    """Facts about the whole shop."""

    operations: int
    nobody: int
    stride: int  # Positions between two checkpoints.
    tick: int
    passes: int  # How often the list may be decoded to keep the idle rules.
    spare_links: int  # Where the scratch space begins in `Shop.links` and `Shop.needs`.
    spare_needs: int
    has_skips: bool
    has_ties: bool
    has_bundles: bool
    has_blocking: bool
    has_bans: bool
    has_lines: bool
    has_holds: bool  # Whether holding work back can help.
    gains_by_delay: bool  # Whether a goal can improve when work ends later.
    has_packages: bool
    has_previous: bool
    counts_late_work: bool
    counts_time_in_shop: bool
    simulates_fifo: bool
    checks_fifo: bool
    is_incremental: bool  # Whether decoding can resume from a checkpoint.
    mean_duration: int
    mean_changeover: int
    breach: int  # The violation for a broken rule that has no length, such as a forbidden changeover.


class Focus:
    """The window, and the state of the move that is being tried."""

    low: int  # Moves stay within these positions.
    high: int
    cut: int  # Moves are decoded up to this checkpoint. The rest of the list is priced by its exits.
    whole_routes: bool  # Whether the list holds each route in one piece.
    is_stale: bool  # Whether Python has changed the order, the options, the holds or the aims.
    forecasts: bool  # Whether decoding may give up on a move that is foreseen to fail.
    screens: bool  # Whether a move is first decoded roughly.
    exit_count: int
    edit_count: int
    is_loose: bool  # Whether the move may part a bundle.
    takes_earlier: bool  # Whether the move takes the earlier, and the later, part of a route along.
    takes_later: bool
    keeps_options: bool
    changed_from: int  # The positions in which the trial list differs from the current one.
    changed_to: int
    relinked_to: int  # From here on, no operation waited directly for an edited one.
    first_mark: int  # The checkpoint from which the last decoding resumed, and the positions that it placed.
    decoded_from: int
    decoded_to: int
    blocker: int  # The operation for which the one that is being placed has last had to wait.
    effort: int  # A clock that counts operations decoded.
    traced_at: int  # The effort at which the sensitivities were last renewed.
    forced_flags: int  # Every step gets these.
    is_checking: bool  # Whether each move's energy is compared with a fresh one, and the invariants checked.
    mismatches: int
    energy: float


class Move:
    """A kind of move, with what it has lately cost and gained."""

    kind: int
    scope: int
    is_aimed: bool
    until: float  # The running total of the shares, by which it is drawn.
    tries: float
    effort: float
    gain: float


class Shop(NamedTuple):
    """The shop as kernels see it. Only cursors, scratch space, aims and pressures ever change."""

    traits: Table[Traits]
    options: Table[Option]
    machines: Table[Machine]
    jobs: Table[Job]
    links: Ints  # Leaders, followers, tools and the like, by the ranges in the records.
    stretches: Table[Stretch]
    changeover: Ints
    priced_changeover: Ints  # The same, but a forbidden one takes a breach. Moves choose their places by it.
    stores: Table[Store]
    supplies: Table[Entry]
    needs: Table[Need]
    uses: Table[Use]
    levels: Floats
    package_weight: Floats


class Plan(NamedTuple):
    parameters: Table[KernelParameters]
    focus: Table[Focus]
    mix: Table[Move]
    weights: Floats  # Of the totals, in the energy. The temperature is 1.
    random: Random
    steps: Table[Step]
    order: Ints
    trial: Ints  # The order with the edits applied; equal to it between moves.
    edits: Table[Edit]
    pulls: Table[Pull]
    times: Table[Times]
    kept: Table[Times]  # The times of the current plan; equal to `times` between moves.
    sensitivity: Table[Sensitivity]
    exits: Table[Exit]
    # The decoder's state: each machine's last operation, the totals, the stores' entries, and so on.
    lasts: Ints
    totals: Floats
    sizes: Ints
    entries: Table[Entry]
    tools: Table[Tool]
    soilings: Table[Soiling]  # By machine. Empty if none is cleaned.
    # Copies of that state. Checkpoint k has rows 2k and 2k + 1: the current plan's, `marks[k]`, and a
    # trial's.
    marks: Ints
    saved_positions: Ints
    saved_lasts: Ints
    saved_totals: Floats
    saved_sizes: Ints
    saved_entries: Table[Entry]
    saved_tools: Table[Tool]
    saved_soilings: Table[Soiling]
    scratch: Ints


class Best(NamedTuple):
    cost: Floats  # The violation, then the objective.
    totals: Floats
    order: Ints
    option: Ints
    hold: Ints
    joins: Ints
