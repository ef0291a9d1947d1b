"""The report of a parameter study."""

from core.io.export.studies.report import Chart, Column, Report, Series, Table, Value, unfinished
from core.model.time import number_text
from core.studies.taguchi import LEVELS, ROWS, Source
from core.studies.tuning import CHECK_SEEDS, Analysis, Tuning

SIGNIFICANT = 0.05
_RATIO = "Signal to noise (dB)"


def tuning_report(tuning: Tuning) -> Report:
    title, analysis = f"Parameters of {tuning.method}", tuning.analysis
    if analysis is None:
        failures = {o.result.message for o in tuning.outcomes.values() if o.value is None}
        need = f"The analysis needs one run of each of the {ROWS} settings, and at least one plan."
        return Report(title, [*unfinished(tuning), need, *sorted(failures)], [_runs(tuning)], [])
    effects = _effects(tuning, analysis)
    better = "lower" if tuning.sign > 0 else "higher"
    charts = [
        _chart(tuning, effects, "Main effects", f"Mean value ({better} is better)", 2),
        _chart(tuning, effects, "Signal to noise", "Ratio in dB (higher is better)", 3),
    ]
    tables = [_recommended(tuning, analysis), _anova(tuning, analysis), effects, _runs(tuning)]
    return Report(title, [*unfinished(tuning), *_findings(tuning, analysis)], tables, charts)


def _findings(tuning: Tuning, analysis: Analysis) -> list[str]:
    findings = []
    if not analysis.anova.total.squares:
        findings.append("Every run gave the same value, so this problem cannot tell the settings apart.")
    if count := analysis.runs_without_plan:
        findings.append(f"Runs with no plan count as worse than any plan. There were {count:,}.")
    if means := tuning.checked_means:
        ours, theirs = ("a run with no plan" if m is None else f"a mean of {number_text(m)}" for m in means)
        findings.append(
            f"On {CHECK_SEEDS} fresh seeds, the recommended settings gave {ours}; the defaults, {theirs}."
        )
        if tuning.are_defaults_better:
            findings.append("The defaults did better, so keep them, or repeat the study with more runs.")
    return findings


def _recommended(tuning: Tuning, analysis: Analysis) -> Table:
    chosen = tuning.recommended or {}
    rows = [
        (f.name, f.label, chosen[f.name], f.default, "yes" if s.p is not None and s.p < SIGNIFICANT else "no")
        for f, s in zip(tuning.factors, analysis.anova.factors, strict=True)
    ]
    columns = list(map(Column, ("Parameter", "Meaning", "Recommended", "Default", "Clear effect")))
    note = f"The levels with the best signal-to-noise ratio. An effect is clear if p < {SIGNIFICANT}."
    return Table("Settings", columns, rows, note)


def _anova(tuning: Tuning, analysis: Analysis) -> Table:
    anova = analysis.anova

    def row(name: str, source: Source) -> tuple[Value, ...]:
        share = 100 * source.squares / anova.total.squares if anova.total.squares else None
        mean_square = None if source is anova.total else source.mean_square
        return name, source.freedom, source.squares, mean_square, source.f, source.p, share

    names = [*(factor.name for factor in tuning.factors), "Error", "Total"]
    columns = [
        *map(Column, ("Source", "Degrees of freedom")),
        *(Column("Sum of squares", 2), Column("Mean square", 2)),
        *(Column("F", 2), Column("p", 3), Column("Share (%)", 1)),
    ]
    note = "p is the chance of so large an effect from luck alone."
    return Table("ANOVA", columns, list(map(row, names, [*anova.factors, anova.error, anova.total])), note)


def _effects(tuning: Tuning, analysis: Analysis) -> Table:
    means, ratios = analysis.mean_effects.tolist(), analysis.ratio_effects.tolist()
    rows = [
        (factor.name, *figures)
        for at, factor in enumerate(tuning.factors)
        for figures in zip(factor.levels, means[at], ratios[at], strict=True)
    ]
    return Table(
        "Effects", [Column("Parameter"), Column("Level"), Column("Mean value", 2), Column(_RATIO, 3)], rows
    )


def _chart(tuning: Tuning, effects: Table, title: str, up: str, column: int) -> Chart:
    series = [
        Series(f.name, 1, column, range(LEVELS * n, LEVELS * (n + 1))) for n, f in enumerate(tuning.factors)
    ]
    return Chart(title, effects, "", up, series, "levels")


def _runs(tuning: Tuning) -> Table:
    columns = [
        Column("Setting"),
        *(Column(factor.name) for factor in tuning.factors),
        *(Column(f"Run {repeat + 1}") for repeat in range(tuning.repeats)),
        Column(_RATIO, 3),
    ]
    rows = []
    for row in range(ROWS):
        outcomes = (tuning.outcomes.get(ROWS * repeat + row) for repeat in range(tuning.repeats))
        values = (None if o is None else "no plan" if o.value is None else o.value for o in outcomes)
        levels = (tuning.settings_of(row)[factor.name] for factor in tuning.factors)
        rows.append(
            (row + 1, *levels, *values, float(tuning.analysis.ratios[row]) if tuning.analysis else None)
        )
    return Table("Runs", columns, rows, is_detail=True)
