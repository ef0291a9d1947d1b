"""Changeovers and working hours."""

from datetime import date, time, timedelta

import pytest

from tests.support.spreadsheets import changeover, read, refusal, workbook, working_hours

WORK = "Order|Product|Family|Step|Machine|Minutes / " + " / ".join(
    f"{order}|1|{line}|30"
    for order in ("W|Snow|White", "V|Ivory|White", "R|Ruby|Red")
    for line in ("L1", "L2")
)


def shop(folder, title, rows, **keys):
    return workbook(folder, {"Work": WORK, title: rows}, **keys)


def times(problem, machine="L1"):
    """White to red, red to white, and white to another white."""
    return [changeover(problem, machine, *pair) for pair in ("WR", "RW", "WV")]


CHANGEOVERS = {
    "grid": ("Changeovers", "From \\ To (min)|White|Red / White|-|10 / Red|45|"),
    "title with the unit": ("Setup matrix", "Setup times in minutes /  / |White|Red / White|0|10 / Red|45|0"),
    "unit in the sheet's name": ("Rüstzeiten (min)", "von/nach|White|Red / White||10 / Red|45|"),
    "plain sheet name": ("Sheet2", "Minutes|White|Red / White|x|10 / Red|45|x"),
    "columns in another order": ("Changeovers", "min|Red|White / White|10|0 / Red|0|45"),
    "from and to around it": ("Changeovers", "Minutes / ||To / ||White|Red / From|White|-|10 / |Red|45|-"),
    "turned": ("Changeovers", "To \\ From (min)|White|Red / White|-|45 / Red|10|-"),
    "codes above names": ("Changeovers", "(min)|F1|F2 / |White|Red / White|-|10 / Red|45|-"),
    "names above descriptions": ("Changeovers", "(min)|White|Red / |light|dark / White|-|10 / Red|45|-"),
    "units in the cells": ("Cambios", "|white|RED / WHITE|–|10 min / red|0:45|–"),
    "more families than ordered": ("Setups", "min|White|Red|Blue / White||10|5 / Red|45||5 / Blue|9|9|"),
    "list": ("Changeovers", "From|To|Minutes / White|Red|10 / Red|White|45"),
    "list, to first": ("Sheet2", "To family|From family|Setup (min) / Red|White|10 / White|Red|45"),
    "Liste": ("Umrüsten", "Von Familie|Nach Familie|Rüstzeit [min] / White|Red|10 / Red|White|45"),
    "lista": ("Cambios", "De|A|Tiempo de cambio (min) / White|Red|10 / Red|White|45"),
    "wildcards": ("Changeovers", "From|To|Min / *|*|10 / Red|*|45"),
    "wildcard for the machine": ("Changeovers", "Line|From|To|Min / *|White|Red|10 / |Red|White|45"),
    "hours": ("Changeover matrix", "Changeover time (hours) / From/To|White|Red / White|-|0:10 / Red|0.75|-"),
    "title with rows and columns": (
        "Setups",
        "Setup times (min), rows = to, columns = from / |White|Red / White||45 / Red|10|",
    ),
    "three header rows": (
        "Setups",
        "Changeovers [min] / |To family| / From family|White|Red / White|-|10 / Red|45|-",
    ),
    "remark below": ("Setups", "min|White|Red / White||10 / Red|45| /  / Checked in 2026"),
    "arrows": ("Rüstmatrix", "Rüstzeiten in Minuten / von ↓ nach →|White|Red / White||10 / Red|45|"),
    "previous and next": (
        "Setups",
        "Previous colour|Next colour|Cleaning (min) / White|Red|10 / Red|White|45",
    ),
    "desde y hacia": ("Cambios", "Desde|Hacia|Minutos / White|Red|10 / Red|White|45"),
    "exception to a wildcard": ("Changeover list", "From|To|Duration (min) / Red|White|45 / *|Red|10"),
    "by product": ("Changeovers", "From product|To product|Min / Snow|Ruby|10 / Ruby|Snow|45"),
}


@pytest.mark.parametrize("name", CHANGEOVERS)
def test_changeovers_for_every_machine(tmp_path, name):
    problem = read(shop(tmp_path, *CHANGEOVERS[name]))
    assert times(problem, "L1") == times(problem, "L2") == [10, 45, 0]


@pytest.mark.parametrize(
    "rows",
    [
        "Within family (min)|Between families (min) / 5|30",
        "Same family|5 min / Different family|30 min",
        "Rule|Minutes / Within a family|5 / Between families|30",
        "Changeover within family (min)|5 / Changeover between families (min)|30",
        "Machine|Same family (min)|Other family (min) / L1|5|30 / L2|1|2",
        "Art|Minuten / innerhalb einer Familie|5 / zwischen Familien|30",
        "Tipo|Minutos / Dentro de la misma familia|5 / Entre familias distintas|30",
        "From|To|Minutes / White|White|5 / *|*|30",
        "From|To|Minutes / *|same|5 / *|*|30",
        "Type|Time (min) / Minor (same family)|5 / Major (different family)|30",
    ],
)
def test_one_time_within_a_family_and_another_between(tmp_path, rows):
    assert times(read(shop(tmp_path, "Changeovers", rows))) == [30, 30, 5]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Changeovers": "Machine|From|To|Min / L1|White|Red|10 / L1|Red|White|45 / L2|*|*|7"},
        {
            "Changeovers": "L1 (min)|White|Red / White||10 / Red|45| /  / "
            "L2 (min)|White|Red / White||7 / Red|7|"
        },
        {
            "Changeovers": "Minutes / L1 / |White|Red / White||10 / Red|45| / "
            "L2 / |White|Red / White||7 / Red|7|"
        },
        {"Setup L1": "min|White|Red / White||10 / Red|45|", "Setup L2": "min|White|Red / White||7 / Red|7|"},
        {
            "Changeovers": "Minutes / Line|From|White|Red / L1|White||10 / L1|Red|45| / "
            "L2|White||7 / L2|Red|7|"
        },
    ],
)
def test_changeovers_for_each_machine(tmp_path, sheets):
    problem = read(workbook(tmp_path, {"Work": WORK} | sheets))
    assert (times(problem, "L1"), times(problem, "L2")) == ([10, 45, 0], [7, 7, 0])


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("|White|Red / White||10 / Red|45|", "--unit"),
        ("From|To|Min / Whte|Red|10 / Red|White|45", "Did you mean 'White'?"),
        ("Machine|From|To|Min / L3|White|Red|10", "not a known machine"),
        ("From|To|Min / White|Red|10 / White|Red|20", "differs"),
        ("min|White|Red / White||soon / Red|45|", "'soon'"),
    ],
)
def test_faulty_changeovers(tmp_path, rows, words):
    assert words in refusal(shop(tmp_path, "Changeovers", rows))


def weekdays(*spans, days=range(5)):
    return [(24 * day + begin, 24 * day + end) for day in days for begin, end in spans]


EARLY = weekdays((6, 14))
FLAGS = "Shift|Start|End|Mon|Tue|Wed|Thu|Fri|Sat|Sun / Early|06:00|14:00|"
SHIFTS = {
    "range": ("Days|From|To / Mon-Fri|06:00|14:00", EARLY),
    "Excel times": ([["Days", "Start time", "End time"], ["Monday to Friday", time(6), time(14)]], EARLY),
    "German": ("Schicht|Tage|Beginn|Ende / Früh|Mo–Fr|6:00 Uhr|14.00", EARLY),
    "Spanish": ("Turno|Días|Inicio|Fin / Mañana|Lun-Vie|6:00|14:00", EARLY),
    "Spanish letters": ("Días|Desde|Hasta / L-V|6|14", EARLY),
    "am and pm": ("Days|Start|End / M-F|6:00 AM|2 PM", EARLY),
    "hours in one cell": ("Days|Hours / Weekdays|06:00-14:00", EARLY),
    "length beside the times": ("Days|From|To|Hours / Mon-Fri|06:00|14:00|8 / Total|||40", EARLY),
    "start and length": ("Days|Start|Hours / Mon-Fri|06:00|8", EARLY),
    "crosses": (FLAGS + "x|x|x|x|x||", EARLY),
    "ones": (FLAGS + "1|1|1|1|1|0|0", EARLY),
    "yes and no": (FLAGS + "Y|Y|Yes|Y|Y|N|-", EARLY),
    "Spanish flags": ("Inicio|Fin|Lu|Ma|Mi|Ju|Vi|Sá|Do / 06:00|14:00|x|x|x|x|x||", EARLY),
    "German flags": ("Von|Bis|Mo|Di|Mi|Do|Fr|Sa|So / 06:00|14:00|x|x|x|x|x||", EARLY),
    "truth values": ([["Start", "End", "Monday", "Tuesday", "Wednesday"],
        [time(6), time(14), True, True, False]], EARLY[:2]),
    "two shifts that touch": ("Name|Weekdays|Begins|Ends / A|Mon-Fri|06:00|14:00 / B|Mon-Fri|14:00|22:00",
        weekdays((6, 22))),
    "lists of days": ("Days|From|To / Mon, Wed|06:00|14:00 / Tue/Thu/Fri|06:00|14:00", EARLY),
    "days merged down": ("Days|From|To / Mon-Fri|06:00|10:00 / |10:00|14:00", EARLY),
    "days from and to": ("From day|To day|From|To / Mon|Fri|06:00|14:00", EARLY),
    "Spanish times": ("Turno|Días|Hora inicio|Hora fin / 1|Lunes a viernes|06:00|14:00", EARLY),
    "German times": ("Wochentage|Uhrzeit von|Uhrzeit bis / Montag bis Freitag|06:00|14:00", EARLY),
    "days as a type": ("Type|Days|From|To|Date / Shift|Mon-Fri|06:00|14:00 / Holiday||||2027-03-05",
        EARLY[:4]),
    "round the clock": ("Days|From|To / Mon-Sun|00:00|24:00", [(0, 168)]),
    "initials": ("From|To|M|T|W|T|F|S|S / 06:00|14:00|x|x|x|x|x||", EARLY),
    "a row for each day": ("Day|From|To / Mon|06:00|14:00 / Tue|06:00|14:00 / Sat|closed| / Sun||",
        weekdays((6, 14), days=(0, 1))),
    "hours under each day": ("Machine|Mon|Tue|Wed / L1|6-14|06:00-14:00|off", weekdays((6, 14), days=(0, 1))),
    "shifts across": ("Day|Early|Late / Mon-Fri|06:00-14:00|14:00-22:00", weekdays((6, 22))),
    "two pairs of times": ("Days|From|To|From|To / Mon-Fri|06:00|10:00|11:00|14:00",
        weekdays((6, 10), (11, 14))),
    "no header": ("Mon-Fri|06:00|14:00", EARLY),
    "night": ("Days|From|To / Mon-Fri|22:00|06:00", weekdays((22, 30))),
    "until 24:00": ("Days|From|To / Mon-Fri|16:00|24:00", weekdays((16, 24))),
    "Excel's 24:00": ([["Days", "From", "To"], ["Mon-Fri", time(16), (1, "h:mm")]], weekdays((16, 24))),
    "a whole day": ([["Days", "From", "To"], ["Mon-Fri", time(0), timedelta(1)]], [(0, 120)]),
    "over the weekend": ("Days|From|To / Sun-Tue|06:00|14:00", weekdays((6, 14), days=(0, 1, 6))),
    "break": ("Days|From|To|Break from|Break to / Mon-Fri|06:00|14:00|10:00|10:30",
        weekdays((6, 10), (10.5, 14))),
    "break in one cell": ("Days|From|To|Break / Mon-Fri|06:00|14:00|10:00-10:30",
        weekdays((6, 10), (10.5, 14))),
    "per machine": ("Line|Days|From|To / L1|Mon-Fri|06:00|14:00 / L2|Sat|06:00|22:00", EARLY),
    "holidays below": ("Days|From|To / Mon-Fri|06:00|14:00 /  / Holidays / 2027-03-05", EARLY[:4]),
    "holidays beside": ("Days|From|To||Holidays / Mon-Fri|06:00|14:00||05.03.2027 / ||||04.03.2027",
        EARLY[:3]),
    "holiday as a row": ("Days|From|To / Mon-Fri|06:00|14:00 / 2027-03-05|closed|", EARLY[:4]),
}  # fmt: skip


@pytest.mark.parametrize("name", SHIFTS)
def test_shifts(tmp_path, name):
    rows, expected = SHIFTS[name]
    assert working_hours(read(shop(tmp_path, "Shifts", rows)), "L1") == expected


@pytest.mark.parametrize(
    ("title", "rows"),
    [
        ("Holidays", [["Date", "Name"], [date(2027, 3, 4), "Fair"], [date(2027, 3, 5), "Fair"]]),
        ("Feiertage", "04.03.2027 / 05.03.2027"),
        ("Festivos", "Desde|Hasta|Motivo / 04.03.2027|07.03.2027|Feria"),
        ("Closed days", "Holidays 2027 / Day|Reason / 4 March 2027 - 5 March 2027|Stocktaking"),
        ("Días no laborables", "Fecha / 2027-03-04 / 2027-03-05"),
        ("Sheet3", "Public holiday|Date / Fair|2027-03-04 / Fair|2027-03-05"),
    ],
)
def test_holidays(tmp_path, title, rows):
    path = workbook(tmp_path, {title: rows, "Work": WORK, "Calendar": SHIFTS["range"][0]})
    assert working_hours(read(path), "L2") == EARLY[:3]


@pytest.mark.parametrize(
    ("title", "header"), [("Staff holidays", "Name"), ("Holidays", "Employee"), ("Feiertage", "Mitarbeiter")]
)
def test_people_s_holidays_do_not_close_the_shop(tmp_path, title, header):
    sheets = {
        "Work": WORK,
        "Shifts": SHIFTS["range"][0],
        title: f"{header}|From|To / Kim|2027-03-01|2027-03-03",
    }
    assert working_hours(read(workbook(tmp_path, sheets)), "L1") == EARLY


def test_shift_patterns_by_name_and_downtime(tmp_path):
    sheets = {
        "Machines": "Machine|Shift pattern / L1|One / L2|Two",
        "Shifts": "Pattern|Days|From|To / One|Mon-Fri|06:00|14:00 / Two|Mon-Fri|06:00|22:00",
        "Maintenance": "Machine|From|To / L2|2027-03-01 06:00|2027-03-02 23:00",
        "Work": WORK,
    }
    problem = read(workbook(tmp_path, sheets))
    assert working_hours(problem, "L1") == EARLY
    assert working_hours(problem, "L2") == weekdays((6, 22), days=(2, 3, 4))


def test_a_shift_on_a_date_is_not_taken_for_a_holiday(tmp_path):
    rows = "Days|From|To / Mon-Fri|06:00|14:00 / 2027-03-06|06:00|12:00"
    assert "cell A3" in refusal(shop(tmp_path, "Shifts", rows))
