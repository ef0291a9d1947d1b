"""Every number that tunes the general search.

Kernels read them from a record, so a change needs no compiling: `benchmarks.tuning` tries other values.
"""

import math
from dataclasses import asdict, dataclass


@dataclass(frozen=True, kw_only=True)
class KernelParameters:
    """The part of `Parameters` that compiled code reads."""

    # Sensitivities.
    exit_caution: float = 0.3  # A delay at the cut costs this much more than its rate; a gain counts less.
    blame_reach: float = 8.0  # In mean durations. Beyond the cut, what ends this near a start is a cause too.
    far_slack: int = 20  # In mean durations. Longer slack is taken by the clock, not in working time.
    effort_between_traces: int = 2  # In windows. Sensitivities that are a little old still serve.

    # Screening.
    screening_margin: float = 0.7  # A move passes if its rough rise is this much less than is allowed.
    screening_reach: int = 24  # How many positions beyond the move are decoded roughly.
    kept_lag_share: float = 0.8  # The part of a lag that is expected to stay.
    screening_speed: int = 4  # How many times faster than the full decoding it is.

    # Moves.
    hold_share: float = 0.3  # Of the moves, where holding work back can help.
    loose_share: float = 0.2  # Of blind moves, that may go into a bundle or leave tied operations behind.
    reach_share: float = 0.5  # Of the window: how far a slot or a partner is looked for.
    slot_noise: float = 0.3  # In mean changeovers.
    longest_block: int = 12  # In operations of one machine, like the next two.
    longest_crossing: int = 31
    settling_reach: int = 3
    aiming_draws: int = 6  # An aimed move takes the most sensitive of this many operations.
    rival_urgency: float = 0.3  # What delaying the next operation costs, beside the placed one's urgency.
    most_rise_by_sorting: float = 3.0  # With resources or materials, sorting by time can give other times.

    # The mix of moves.
    move_effort: int = 15  # Of proposing a move, and of each of its edits, in operations decoded.
    edit_effort: int = 4
    mix_memory: int = 30_000  # In moves.
    least_yield_share: float = 0.15  # Of the mean. Every kind of move is credited with this much.
    most_gain: float = 4.0  # That an accepted move is credited with.
    least_gain: float = 0.01

    # Maximum waits.
    most_pushes: int = 40  # How often a bundle may be placed to keep its maximum waits.
    most_bundle_placings: int = 1500  # How many operations those placings may place in all.


@dataclass(frozen=True, kw_only=True)
class Parameters(KernelParameters):
    """A name that ends in `_share` is from 0 to 1. Energies are in units of the temperature."""

    # Cycles. The budget is spent on coolings, each longer than the last.
    least_cycle_moves: int = 5_000
    cycle_moves_per_pair: int = 150  # For each pair of operations, in the first cycle.
    cycle_growth: float = 1.3
    most_cycle_stretch: float = 1.6  # A cycle is drawn out this far to end with the budget.
    whole_decoding_slowness: int = 10  # How many times longer a move takes if it decodes the whole list.
    pool_slowness: int = 8  # How many times longer it takes with people or tools.

    # Moments in a cooling.
    warm_start_share: float = 0.6  # A good plan from elsewhere begins here.
    later_level_share: float = 0.06  # Each later goal gets this much, at the end.
    forget_best_share: float = 0.1  # Here a later cycle forgets the best plan of the earlier ones.
    return_share: float = 0.9  # Here the search goes back to the cycle's best plan, to refine it.
    adoption_share: float = 0.7  # Another worker's plan is taken over only after this.
    whole_routes_share: float = 0.25  # Where routes flow one way, only whole routes move until here.
    windowed_whole_routes_share: float = 0.7  # The same, in a shop with windows.

    # Temperatures at the beginning and the end of a cooling, in `scales.level_scales`.
    hot: float = 2.0
    cold: float = 0.05
    makespan_hot: float = 1.0
    makespan_cold: float = 0.17
    lateness_hot: float = 0.15  # With `usual_late_jobs` in a window. A delay costs more, the more are late.
    lateness_cold: float = 0.06
    usual_late_jobs: float = 3.0
    least_lateness_factor: float = 0.3
    most_lateness_factor: float = 8.0
    quenching_share: float = 0.06  # In this last part of a cooling, the temperature falls by `quench` more.
    quench: float = 0.1
    later_level_heat: float = 8.0  # Of the goals whose turn has not come.

    # Guides. Time that is saved early pays off only much later, so they pay for it at once.
    changeover_price: float = 0.2  # For a mean changeover.
    windowed_changeover_price: float = 0.8
    makespan_work_price: float = 3.0  # For a mean duration of machine time, under a makespan.
    plan_change_price: float = 0.5  # For each operation that a replan moves, unless that is the first goal.

    # The price of a hard limit, or of an earlier goal, after each visit to a window.
    penalty_rise: float = 1.3  # While the current plan breaks it.
    penalty_fall: float = 0.9
    least_penalty: float = 0.01
    most_penalty: float = 1e6
    most_first_penalty: float = 1.0  # Until there is a valid plan, goals get cheaper, not deadlines dearer.

    # Aims, which stand in for lateness and the makespan.
    aims_end_share: float = 0.9  # By here the true measure has taken over from the aims.
    aims_fading_share: float = 0.2  # How long that takeover lasts.
    last_blur_share: float = 0.2  # What is left of `busy_blur` at the end.
    lead_in_blurs: float = 0.33  # How far an aim is ahead of its date.
    makespan_lead: float = 0.1  # In mean durations: how far the aim is ahead of the best plan.
    late_pressure: float = 4.0  # A job's pressure drifts towards its weight times this while it is late,
    on_time_pressure: float = 0.4  # The same factor, while the job is on time.
    pressure_drift_share: float = 0.05  # Of the way, at each visit.
    most_late_share: float = 0.5  # Of the jobs. Pressure dwindles as the share that is late nears this.

    # Busy shops: large ones that are planned afresh, for lateness or under deadlines. They are searched hot,
    # so that the guides and not lucky details decide at first.
    least_busy_pool_operations: int = 100  # With people or tools. Other shops are large if they need windows.
    pacing_share: float = 0.02  # The share of the budget from which the pace of moves is judged.
    last_pacing_share: float = 0.2  # A shop that cannot afford the hot search by here never gets it.
    least_busy_moves_per_operation: float = 60.0  # The moves that the rest of the budget must buy for it.
    busy_lateness_hot: float = 0.5
    busy_lateness_cold: float = 0.045
    most_busy_heat: float = 1.5
    busy_changeover_price: float = 10.0
    busy_work_price: float = 10.0  # For a mean duration of machine time.
    most_busy_window_share: float = 0.15  # Of the late jobs, that count as being in the window.
    # Of those two prices, where no people or tools are shared. Sensitivities then see most of the cost.
    unshared_price_share: float = 0.25
    busy_blur: float = 2.5  # In mean durations, at the beginning of a cooling. See `overrun`.
    least_busy_pool_window: int = 120
    urgency_trial_share: float = 0.12  # By here in the cooling, a start by urgency must beat the given plan.
    least_urgency_sweeps: float = 2.0  # It must also be on course for this many sweeps of the window.
    most_team_waits: int = 10  # Visits for which a window waits behind that of another worker.
    screens: bool = True  # Where most work takes the decoder's long way.

    # Times that vary.
    futures: int = 32
    review_moves_per_operation: float = 8.0  # Between two plans that are judged by the futures.
    least_review_moves: int = 10_000
    most_operations_for_two_reviews: int = 300  # Up to here, the best plan as planned is judged too.
    buffer_drift_share: float = 0.3  # How far an order's buffer follows each review.
    most_delay: float = 20.0  # In mean durations. A longer delay in one future counts as this.
    lead_in_delays: float = 1.0  # An aim is this many times the order's mean delay ahead of its date.
    blur_in_spreads: float = 3.0  # Its blur is at least this many standard deviations of the delay.
    planned_lateness_share: float = 0.2  # Of the weight of lateness, that stays with the plan's own times.

    # Windows, in operations. People and tools make decoding slower, so their windows are smaller.
    least_window: int = 400
    window_per_machine: int = 25
    least_pool_window: int = 200
    pool_window_per_machine: int = 7
    window_in_routes: int = 10  # It also holds the longest route this many times.
    margin_share: float = 0.25  # Of the window: how far beyond it moves are decoded, at least.
    least_slide_share: float = 0.2  # Of the window. It slides by once to twice this.
    visit_moves_per_operation: int = 4
    least_visit_moves: int = 200

    # The decoder.
    least_stride: int = 16  # Positions between two checkpoints.
    most_idle_passes: int = 30
    least_pool_room: int = 24  # A pool remembers this many changes of its load.
    # It remembers this many more for each piece of work that can hold it at once.
    pool_room_per_user: int = 4
    most_pool_room: int = 600
    most_arrivals: int = 64  # How many arrivals of a made material are kept apart.
    pooling_share: float = 0.2  # Two resources share a pool if more of their work than this holds both.

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            most = 1 if name.endswith("_share") else math.inf
            if not 0 <= value <= most:
                raise ValueError(f"The parameter {name} cannot be {value}. It must be from 0 to {most}.")
        if self.least_pool_room < 8 or self.most_pool_room < self.least_pool_room:
            raise ValueError("A pool needs room for at least 8 entries.")
        if min(self.least_stride, self.aiming_draws, self.settling_reach, self.longest_crossing) < 1:
            raise ValueError("A stride, a number of draws and a reach must be at least 1.")
        if self.longest_block < 2:
            raise ValueError("The longest block must hold at least 2 operations.")


DEFAULTS = Parameters()
