"""A shop's plan as tables."""

from collections.abc import Iterator

from core.cells.column import Column
from core.cells.kinds import Cell
from core.cells.shop_columns import SCHEDULE
from core.cells.values.quoting import name_cell
from core.evaluate.layout import Layout
from core.io.export.options import Colours, ListChoice
from core.io.export.plan_view import Lane, Section, WorkList
from core.io.export.purchases import purchase_sheets
from core.io.export.shop_fields import Field, ShopFields
from core.io.export.shop_lanes import shop_lanes
from core.io.export.shop_work import Work, lateness, work_of
from core.io.export.work_lists import WorkLists
from core.io.monitor import Monitor
from core.io.natural_order import in_natural_order
from core.io.palette import BAR_COLOURS, NO_COLOUR, assign_colours, families_to_colour, usual_colouring
from core.io.workbook.sheet import Header, Sheet
from core.io.workbook.table_sheet import header_of, schedule_columns
from core.model import Result, ShopProblem
from core.model.time import in_units

_LATER_COLUMNS = ("Lot", "Split part", "With", "Changeover end")


class ShopView:
    """The plan may break rules, and name orders or machines that the problem lacks."""

    lane_noun = "Machine"

    def __init__(self, problem: ShopProblem, result: Result, monitor: Monitor) -> None:
        """The problem must have no issues."""
        self.problem, self._layout = problem, Layout(problem, result.operations)
        monitor(0.5)
        self.work = list(work_of(self._layout, result.operations))
        self.fields = ShopFields(problem)
        self.lists = WorkLists(self._layout, self.work, self.fields)
        monitor(1)

    def schedule(self) -> Sheet:
        placement, about, details, spans = self._schedule_fields()
        return self._schedule_sheet([*placement, *about, *details, *spans])

    def schedule_for_programs(self) -> Sheet:
        """A program may count columns, so those that later releases added come last."""
        placement, about, details, spans = self._schedule_fields()
        later = [field for field in placement if field.header.text.startswith(_LATER_COLUMNS)]
        first = [field for field in placement if field not in later]
        details = sorted(details, key=lambda field: field.key != "due")
        return self._schedule_sheet([*first, *spans, *details, *later, *about])

    def _schedule_fields(self) -> tuple[list[Field], list[Field], list[Field], list[Field]]:
        """Those of the placement, about its operation, about its order, and its lengths of time."""
        fields, used = self.fields, schedule_columns([work.placed for work in self.work])
        state = [Field(Header("Status"), lambda work: work.state or None)] if self.problem.progress else []
        if any(work.is_assumed for work in self.work):
            state.append(Field(Header("Assumed"), lambda work: "yes" if work.is_assumed else None))
        spans = [
            fields.span("changeover", lambda work: work.changeover),
            fields.span("work", lambda work: work.seconds),
        ]
        return [*map(self._placement_field, used)], [*fields.about_operation, *state], fields.details, spans

    def _schedule_sheet(self, fields: list[Field]) -> Sheet:
        rows = ([field.cell(work) for field in fields] for work in self.work)
        return Sheet(SCHEDULE.title, [field.header for field in fields], rows, len(self.work), is_input=False)

    def outcomes(self) -> list[Sheet]:
        fields = self.fields
        headers = [
            Header("Order", is_text=True),
            Header("Status"),
            fields.span_header("Lateness")._replace(is_warning=True),
            fields.moment_header("Start"),
            fields.moment_header("Completion"),
            *(field.header for field in fields.about_order),
        ]
        orders = Sheet("Order status", headers, self._order_rows(), len(self.problem.jobs), is_input=False)
        return [orders, *purchase_sheets(self._layout, fields)]

    def lanes(self) -> list[Lane]:
        return shop_lanes(self._layout, self.work)

    def colours(self) -> Colours:
        colour_by = usual_colouring(self.problem)
        groups = {
            step.key: {"order": step.job.id, "family": step.state.family, "package": step.job.package}[
                colour_by
            ]
            or ""
            for step in (visit.step for visit in self._layout.visits)
        }
        used = families_to_colour(self.problem, groups.values()) if colour_by == "family" else groups.values()
        places = assign_colours(used if colour_by == "order" else in_natural_order(used))
        return {key: (group, BAR_COLOURS[places.get(group, NO_COLOUR)]) for key, group in groups.items()}

    def work_lists(self, choice: ListChoice) -> list[WorkList]:
        return self.lists.chosen(choice)

    def sections(self) -> list[Section]:
        """What each machine has to do from now on."""
        layout, unit, now = self._layout, self.problem.time_unit, self._layout.settled.now
        totals = {name: [0, 0, 0] for name in layout.working_time}
        for work in (work for work in self.work if work.is_open and work.visit):
            total, placed = totals[work.placed.machine], work.placed
            total[0] += 1
            if work.leads_batch and work.visit:
                total[1] += work.visit.working.between(max(placed.start, now), max(placed.end, now))
                total[2] += work.changeover if placed.start >= now else 0
        rows: list[list[Cell]] = []
        for name, (count, seconds, changeover) in totals.items():
            open_seconds = max(1, layout.working_time[name].between(now, max(now, layout.until)))
            is_outside = self.problem.machine_by_id[name].unlimited
            load = None if is_outside else round(100 * (seconds + changeover) / open_seconds)
            spans = (
                round(in_units(each, unit), 2 if unit in ("h", "d") else 0) for each in (seconds, changeover)
            )
            rows.append([name_cell(name), count, *spans, load])
        return [
            Section(["Machine", "Operations", f"Work ({unit})", f"Changeovers ({unit})", "Load (%)"], rows)
        ]

    def _placement_field(self, column: Column) -> Field:
        scale = self.fields.scale
        header = header_of(column, scale)._replace(hides_seconds=scale.unit != "s")
        name, write = column.path[0], column.kind.write

        def cell(work: Work) -> Cell:
            value = getattr(work.placed, name)
            value = column.view.take(value) if column.view else value
            return None if value is None else write(value, scale)

        return Field(header, cell)

    def _order_rows(self) -> Iterator[list[Cell]]:
        layout, scale = self._layout, self.fields.scale
        for job in self.problem.jobs:
            row: list[Cell] = ["not planned", None, None, None]
            if visits := layout.by_job[job.id]:
                late = lateness(layout, job)
                status = "late" if late else "no due date" if job.due is None else "on time"
                times = min(visit.placed.start for visit in visits), layout.completion[job.id]
                row = [
                    status,
                    in_units(self.fields.words.rounded_span(late), scale.unit),
                    *map(self.fields.moment_cell, times),
                ]
            yield [name_cell(job.id), *row, *(field.cell(job) for field in self.fields.about_order)]
