"""Exports of the ERP systems that have a profile."""

import json

import pytest

from core.io.importing import ImportOptions, import_project
from core.io.importing.profiles import recognise
from core.io.importing.profiles.profile import profiles
from core.io.importing.refresh import read_refresh
from core.io.importing.sources.sheet import Sheet
from core.io.importing.tables.vocabulary import MEANINGS
from core.io.progress.columns import PROGRESS
from core.io.progress.rows import read_progress_list
from tests.support.spreadsheets import (
    MONDAY,
    SAMPLES,
    due_dates,
    flagged,
    minutes,
    read,
    refusal,
    tables,
    text_file,
)

ERP = SAMPLES / "erp"
EXPECTED = {path.name.split(".")[0]: json.loads(path.read_bytes()) for path in ERP.glob("*.expected.json")}


def hours_of(problem):
    return sum(min(step.values()) for steps in minutes(problem).values() for step in steps) / 60


def routes(problem):
    """Each order as in "10 SAW 90, 20 MILL 315", with times in minutes."""
    return {
        job.id: ", ".join(
            f"{step.id} {way.machine} {way.seconds_for(job.quantity) / 60:g}"
            for step in problem.operations_of(job)
            for way in step.options
        )
        for job in problem.jobs
    }


@pytest.mark.parametrize("name", sorted(EXPECTED))
def test_a_sample_is_read_right(name):
    expected, path = EXPECTED[name], next(path for path in ERP.iterdir() if path.stem == name)
    problem = read(path, **flagged(" ".join(expected["flags"])))
    counts = len(problem.jobs), sum(map(len, minutes(problem).values()))
    assert counts == (expected["orders"], expected["operations"])
    assert hours_of(problem) == pytest.approx(expected["least_work_h"])


@pytest.mark.parametrize("path", sorted(ERP.glob("*.csv")), ids=lambda path: path.stem)
def test_the_order_of_the_columns_does_not_matter(tmp_path, path):
    lines = [",".join(["x", *reversed(line.split(","))]) for line in path.read_text("utf-8").splitlines()]
    turned = text_file(tmp_path, "\n".join(["Exported today", "Remark" + lines[0][1:], *lines[1:]]))
    if path.stem == "bc-page-default-alone":
        assert "'quantity'" in refusal(turned, unit="min")
    else:
        options = {"unit": "min", "basis": "piece" if "small-lots" in path.stem else None}
        assert routes(read(turned, **options)) == routes(read(path, **options))


def test_business_central_s_own_rules():
    assert hours_of(read(ERP / "bc-concurrent.csv")) == 13.75
    assert routes(read(ERP / "bc-machine-centers.csv"))["101002"] == "10 110 90, 20 120 300"
    waiting = read(ERP / "bc-wait-move.csv")
    assert [step.wait_after / 60 for step in waiting.operations_of(waiting.jobs[0])] == [150, 0, 0]
    assert all(job.lot_size is None for job in read(ERP / "bc-lot-size-10.csv").jobs)


def test_equal_sequence_ids_run_in_parallel():
    problem = read(ERP / "erpnext-wo-parallel.csv")
    assert [step.after for step in problem.operations_of(problem.jobs[0])][1:] == [(), ("Cut", "Bore")]


def test_a_standard_value_without_its_base_quantity_is_asked_about():
    path = ERP / "sap-stdvalue-small-lots.csv"
    assert '--map "Standard value 2 (VGE02)=per_piece"' in refusal(path, unit="min")
    assert hours_of(read(path, **flagged('--unit min --map "Standard value 2 (VGE02)=per_piece"'))) == 29
    assert hours_of(read(path, **flagged('--unit min --map "Standard value 2 (VGE02)=duration"'))) == 6.3


def test_what_no_source_confirms_is_asked_about(tmp_path):
    text = "JobNum,OprSeq,ResourceGrpID,RunQty,ProdStandard,StdFormat,OpsPerPart\nJ,10,A,100,50,OH,2\n"
    assert "multiplied by 'OpsPerPart'" in refusal(text_file(tmp_path, text))
    assert hours_of(read(text_file(tmp_path, text), **flagged('--map "Time per piece=per_piece"'))) == 4


OTHERS = {
    "SAP in German, partly done": (
        "Auftrag;Vorgang;Arbeitsplatz;Vorgangsmenge (MEINH);Rückgem. Gutmenge (MEINH);Systemstatus;"
        "Vorgabewert 1 (VGE01);Vorgabewert 2 (VGE02);Einheit (=VGE01);Einheit (=VGE02);Basismenge (MEINH)\n"
        "1;0010;SAW;1.000,000;1.000,000;RÜCK FREI;0,5;6,000;STD;MIN;100\n"
        "1;0020;MILL;1.000,000;500,000;TRÜC FREI;0,25;12,5;STD;MIN;100\n",
        {"1": "0020 MILL 77.5"},
    ),
    "SAP with sequences and a teardown": (
        "AFKO-AUFNR,PLNFL,VORNR,ARBPL,BEARZ,BEAZE,RUEST,RSTZE,ABRUE,ARUZE\n"
        "1,000000,0010,SAW,1,H,30,MIN,5,MIN\n1,000001,0010,MILL,20,MIN,0,,0,\n",
        {"1": "0010 SAW 95, 0010/1 MILL 20"},
    ),
    "SAP with work by hand": (
        "AUFNR,VORNR,ARBPL,MGVRG,BMSCH,VGW02,VGE02,VGW03,VGE03\n"
        "1,0010,SAW,10,1,2,MIN,1,MIN\n1,0020,PACK,10,10,0,,1,H\n",
        {"1": "0010 SAW 20, 0020 PACK 60"},
    ),
    "Business Central's web service": (
        "prodOrderNo,operationNo,no,setupTime,runTime,runTimeUnitOfMeasCode,setupTimeUnitOfMeasCode,"
        "inputQuantity,routingStatus\n1,10,A,1,2,MINUTES,HOURS,10,Finished\n1,20,B,1,2,MINUTES,HOURS,10,\n",
        {"1": "20 B 80"},
    ),
    "Odoo's work orders, in any order": (
        "Work Order,Work Center,Manufacturing Order,Expected Duration,Real Duration,Status,Sequence\n"
        "Box,PACK,M1,30,0,Waiting for another WO,3\nCut,SAW,M1,90,80,Finished,1\nBore,MILL,M1,60,0,Ready,2\n",
        {"M1": "Bore MILL 60, Box PACK 30"},
    ),
    "Odoo with a finished order, and names that repeat or hold numbers": (
        "Reference,State,Expected Duration,Work Orders/Work Order,Work Orders/Work Center,"
        "Work Orders/Expected Duration\nM1,Done,100,Cut,SAW,90\n,,,Box,PACK,10\n"
        "M2,In Progress,50,Cut,SAW,20\n,,,Cut,MILL,30\nM3,Confirmed,3,Coat 2,A,1\n,,,Coat 1,B,2\n",
        {"M2": "Cut SAW 20, Cut (2) MILL 30", "M3": "Coat 2 A 1, Coat 1 B 2"},
    ),
    "ERPNext with unset sequences and a batch size": (
        "ID,Qty To Manufacture,Status,Operation (Operations),Workstation Type (Operations),"
        "Workstation (Operations),Batch Size (Operations),Time (Operations),Sequence ID (Operations)\n"
        "W1,100,Not Started,Cut,Saws,,1,90,0\n,,,Bore,Mills,MILL,1,300,0\n"
        "W2,10,Cancelled,Cut,Saws,,1,9,0\n,,,Box,Packing,,1,9,0\n",
        {"W1": "Cut Saws 90, Bore MILL 300"},
    ),
    "ERPNext's job cards, newest first": (
        "ID,Work Order,Operation,Workstation,Expected Time Required (In Mins)\n"
        "J2,W1,Box,PACK,30\nJ1,W1,Cut,SAW,90\n",
        {"W1": "Cut SAW 90, Box PACK 30"},
    ),
    "Epicor's other formats": (
        "StdFormat,StdBasis,ProdStandard,OprSeq,JobNum,ResourceGrpID,RunQty\nOH,,50,10,J,A,100\n"
        "OM,,2,20,J,B,100\nHR,E,2,30,J,C,100\nHP,T,100,40,J,D,100\nPieces / Minute,C,10,50,J,E,100\n",
        {"J": "10 A 120, 20 B 50, 30 C 120, 40 D 60, 50 E 10"},
    ),
    "Epicor's query with a sub-assembly": (
        "JobHead_JobNum,JobOper_AssemblySeq,JobOper_OprSeq,JobOpDtl_ResourceGrpID,JobOper_RunQty,"
        "JobOper_EstProdHours,JobOper_OpComplete\nJ,0,10,FIT,10,2,False\nJ,1,10,SAW,20,1,True\n"
        "J,1,20,MILL,20,3,False\nJ,1,30,WASH,20,1,False\n",
        {"J": "1/20 MILL 180, 1/30 WASH 60, 10 FIT 120"},
    ),
    "JobBOSS with totals": (
        "Job,Sequence,WC_Vendor,Status,Est_Setup_Hrs,Est_Total_Hrs\n1,0,SAW,C,1,2\n1,1,MILL,O,0.5,2\n",
        {"1": "1 MILL 120"},
    ),
}


@pytest.mark.parametrize("name", OTHERS)
def test_another_export_of_these_systems(tmp_path, name):
    text, expected = OTHERS[name]
    assert routes(read(text_file(tmp_path, text))) == expected


def test_business_central_s_orders_find_their_routings(tmp_path):
    sheets = {
        "orders": "No.|Source No.|Routing No.|Quantity|Due Date / 101|Bike|R1|10|2027-03-05",
        "routing": "Routing No.|Operation No.|No.|Setup Time|Run Time|Lot Size"
        " / R1|10|A|30|6|2 / R1|20|B|0|3|0",
    }
    problem = read(tables(tmp_path, sheets), unit="min")
    assert (routes(problem), due_dates(problem)) == ({"101": "10 A 60, 20 B 30"}, ["2027-03-06 00:00"])


def test_progress_finds_the_line_of_an_order(tmp_path):
    head = "Prod. Order No.,Routing Reference No.,Operation No.,No.,Run Time,Input Quantity,Routing Status\n"
    path = text_file(tmp_path, head + "1,10000,10,A,1,10,\n1,20000,10,A,2,5,In Progress\n2,10000,10,A,1,1,\n")
    problem = read(path, unit="min")
    assert [row.order for row in read_progress_list(path, problem, 0).rows] == [
        job.id for job in problem.jobs
    ]


def test_tomorrow_s_export_may_have_other_units_and_statuses(tmp_path):
    head = "Order,Activity,Work center,Operation Quantity,Processing time,BEAZE,System Status\n"
    monday = text_file(tmp_path, head + "1,0010,SAW,5,20,MIN,REL\n")
    project = import_project([monday], ImportOptions(start=MONDAY))
    rows = "1,0010,SAW,5,20,MIN,REL\n2,0010,SAW,5,2,H,CRTD\n3,0010,SAW,5,2,H,PRT TECO\n"
    refresh = read_refresh(
        project.problem, project.recipe, [text_file(tmp_path, head + rows)], ImportOptions()
    )
    assert routes(refresh.applied()) == {"1": "0010 SAW 20", "2": "0010 SAW 120"}


@pytest.mark.parametrize(
    "headers",
    [
        "Order,Routing No,Step,Machine,Qty,Run time",
        "Reference,State,Machine,Hours,Deadline",
        "Manufacturing Order,Work Order,Machine,Hours",
        "Job,Sequence,Work center,Setup,Run,Status",
        "ID,Work Order,Operation,Workstation,Time",
    ],
)
def test_a_planner_s_own_list_is_no_export(headers):
    assert recognise(Sheet("Orders", [list(headers.split(",")), ["1", "2", "3"]])) is None


@pytest.mark.parametrize("profile", profiles(), ids=lambda profile: profile.name)
def test_a_profile_cites_its_fields_and_names_only_what_exists(profile):
    known = {*profile.fields, *(rule.step.get("into") for rule in profile.rules)}
    for field in profile.fields.values():
        assert profile.sources[field.source]
        assert field.reports in (None, *PROGRESS.headers)
    for part in (*profile.fields.values(), *profile.rules, *profile.doubts):
        assert {*part.needs, *part.unless} <= known
        assert getattr(part, "means", None) in (None, *MEANINGS)


def test_odoo_s_rows_for_components_and_work_orders_with_no_operation(tmp_path):
    own = (f"Work Orders/{name}" for name in ("Work Center", "Operation", "Expected Duration"))
    headers = "|".join(("Reference", "Product", "Components/Product", *own))
    rows = "MO/1|P|Bar|Saw||15 / ||Oil|Mill||30 / ||Box||| / MO/2|P|Bar|Saw|Cut|5"
    problem = read(tables(tmp_path, {"s": f"{headers} / {rows}"}))
    assert minutes(problem) == {"MO/1": [{"Saw": 15}, {"Mill": 30}], "MO/2": [{"Saw": 5}]}
