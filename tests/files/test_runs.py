"""No row with numbers is left out, or taken against appearances, without a note."""

import openpyxl
import pandas as pd
import pytest

from contactor_units import load_example
from contactor_units.calibration.data import read_rig_data
from contactor_units.cases.data import KEYS
from contactor_units.errors import InputError
from contactor_units.files.tables import frame_table

RIG = load_example("bensebia_rig")
HEADER = "liquid.mass_flux [kg/m^2/s],gas.velocity [m/s],expanded_bed_height [mm]"
RUNS = ["8,2,140", "8,3,170", "16,2,165", "16,3,220", "27,2,200", "27,3.5,251"]  # synthetic
NAMED = [f"run,{HEADER}", *(f"A{i},{run}" for i, run in enumerate(RUNS))]
MEAN = "17,2.58,191"
ALL = [2, 3, 4, 5, 6, 7]


@pytest.fixture
def read(tmp_path):
    def read(lines):
        (tmp_path / "runs.csv").write_text("\n".join(lines), encoding="utf-8")
        return read_rig_data(RIG, tmp_path / "runs.csv")

    return read


def noted(data, words):
    return any(words in note for note in data.notes)


LABELS = (
    "Min;MAX;Median;Std. Dev.;Average:;Mean (n=6);Mittelwert;Standardabweichung;Moyenne;Écart-type;"
    "Promedio;Desviación estándar;Média;Massimo;Gemiddelde;Średnia;Ortalama;Среднее;平均值;평균;σ;Ø"
)


@pytest.mark.parametrize("label", LABELS.split(";"))
def test_statistics_by_their_label(read, label):
    for lines in ([*NAMED, f"{label},9,2,150"], [HEADER, *RUNS, f"{label},2,150"]):
        data = read(lines)
        assert data.rows == ALL and noted(data, f"row 8 ({label}) is a summary")


@pytest.mark.parametrize(
    ("row", "name"),
    [
        (f"Meðaltal,{MEAN}", "mean"),
        (f",{MEAN}", "mean"),
        ("Alls,102,15.5,1146", "sum"),
        ("Frávik,8.53,0.665,40.6", "standard deviation"),
        ("n,6,6,6", "count"),
    ],
)
def test_statistics_by_their_arithmetic(read, row, name):
    data = read([*NAMED, row])
    assert data.rows == ALL and noted(data, f"is the {name} of the rows above")


@pytest.mark.parametrize(
    "lines",
    [
        [HEADER, *RUNS, MEAN],
        [*NAMED, "max flow,30,3.5,260"],
        [*NAMED, "repeat,27,3.5,251"],
        [*NAMED, "#A7,30,3,240"],
        [*NAMED, "#7,30,3,240"],
        [*NAMED, "A7,#N/A,3,240"],
        [*NAMED, "A7,#NV,3,240"],
    ],
)
def test_a_doubtful_run_is_kept_and_named(read, lines):
    data = read(lines)
    assert data.rows == [*ALL, 8] and noted(data, "row 8 ")


def test_a_statistic_that_is_labelled_among_the_notes(read):
    data = read([f"{HEADER},note", *RUNS, "8,2,140,Min"])
    assert data.rows == ALL and noted(data, "row 8 (Min) is the minimum")


def test_a_wider_table_of_other_keys_does_not_hide_the_first(read):
    second = [
        "gas.temperature [C],gas.pressure [bar],pressure_drop [Pa],holdup_gas [%]",
        "20,1,5,5",
    ]
    with pytest.raises(InputError, match="row 8: a second table"):
        read([HEADER, *RUNS, *second])


def test_names_that_only_look_like_statistics(read):
    assert read([f"operator,{HEADER}", f"Max,{RUNS[0]}", f"Kim,{RUNS[1]}"]).rows == [2, 3]
    assert read([f"kind,{HEADER}", *(f"mean,{run}" for run in RUNS)]).rows == ALL


@pytest.mark.parametrize(
    "lines",
    [
        [HEADER, *RUNS, "#30,3,240"],
        [HEADER, *RUNS, "# 30,3,240"],
        [*NAMED, "# A7,30,3,240"],
        [*NAMED, "A7,#REF!,#REF!,#WERT!"],
    ],
)
def test_a_row_that_is_left_out_is_named(read, lines):
    data = read(lines)
    assert data.rows == ALL and noted(data, "row 8 ")


def test_numbers_above_the_header_are_named(read):
    data = read(["Rig 2", "Barometer,1013", "8,2,141", HEADER, *RUNS])
    assert len(data.rows) == 6 and noted(data, "in rows 2, 3, were left out")


def test_a_plain_file_needs_no_note(read):
    assert read(["# Rig 2, at 20 to 25 °C", HEADER, *RUNS[:3], HEADER, *RUNS[3:]]).notes == []


@pytest.mark.parametrize(
    "second",
    [
        [f"{HEADER},gas.temperature [C]", "8,2,141,20"],
        [HEADER.replace("mm", "cm"), "8,2,14"],
        ["# " + ",".join(reversed(HEADER.split(","))), "141,2,8"],
        ["Gauge,Slope,Offset", "1,1.02,3"],
        [",,cm", "8,2,14"],
    ],
)
@pytest.mark.parametrize("copies", [1, 30])
def test_a_second_table_is_refused(read, second, copies):
    with pytest.raises(InputError, match=f"row {6 * copies + 3}: a second table"):
        read([HEADER, *RUNS * copies, "", *second])


@pytest.mark.parametrize("cell", ["#DIV/0!", "#WERT!", "#¡VALOR!", "#ДЕЛ/0!", "Err:502", "#####"])
@pytest.mark.parametrize("row", ["{},2,141", "8,2,{}"])
def test_a_spreadsheets_error_is_refused(read, cell, row):
    with pytest.raises(InputError, match=r"row 3.*spreadsheet's error"):
        read([HEADER, RUNS[0], row.format(cell), *RUNS[1:]])


def test_stray_quotes_swallow_no_row(read):
    with pytest.raises(InputError, match="row 2: a quote runs on to row 4"):
        read([f"{HEADER},note", f'{RUNS[0]},"', f"{RUNS[1]},", f'{RUNS[2]},"', f"{RUNS[3]},"])


@pytest.mark.parametrize("units", ["-,kg/m2s,m/s,mm,1/s", "Unit,kg/(m² s),[m/s],(mm),1/s"])
def test_a_row_of_units(read, units):
    keys = "run,liquid.mass_flux,gas.velocity,expanded_bed_height,transfer.evaporation_coefficient"
    data = read([keys, units, f"1,{RUNS[0]},5", f"2,{RUNS[1]},5"])
    assert data.measured["expanded_bed_height"].tolist() == [0.14, 0.17]
    assert data.conditions[0]["transfer.evaporation_coefficient"] == "5.0 1/s"


@pytest.mark.parametrize(
    ("heading", "remark"),
    [
        ("What we saw", "2 sprays blocked"),
        ("Seen (by eye)", "foam"),
        ("Bemerkungen", '"1,5 bar"'),
        ("Notes", "#3 valve stuck"),
        ("Notes", "foam, 2 cm"),
    ],
)
def test_a_column_of_notes(read, heading, remark):
    data = read([f"{HEADER},{heading}", *RUNS[:5], f"{RUNS[5]},{remark}"])
    assert data.rows == ALL and data.measured["expanded_bed_height"][-1] == 0.251


def test_a_decimal_comma_does_not_hide_in_the_notes(read):
    with pytest.raises(InputError, match=r"row 2.*decimal commas"):
        read([f"{HEADER},note", "8,2,143,7,foam"])


def test_a_doubtful_condition_is_noted_once(read):
    data = read([f"{HEADER},gas.pressure [mbar]", *(f"{run},20" for run in RUNS)])
    for place in range(6):
        data.case_at(RIG, place)
    assert ["row 2: gas.pressure = 20.0 mbar is far" in note for note in data.notes] == [True]


def test_a_dataframe_with_its_statistics():
    frame = pd.DataFrame([map(float, run.split(",")) for run in RUNS], columns=HEADER.split(","))
    data = read_rig_data(RIG, pd.concat([frame, frame.agg(["mean", "std", "max"])]))
    assert data.rows == [1, 2, 3, 4, 5, 6] and noted(data, "row 8 (std)")


def test_text_in_a_dataframe_has_its_own_decimal_mark():
    def velocities(cells):
        frame = pd.DataFrame({"gas.velocity [m/s]": cells, "expanded_bed_height [m]": [0.14, 0.17]})
        return frame_table(frame, "runs", KEYS).to_si("gas.velocity", "m/s").tolist()

    assert velocities(["1,500", "2,25"]) == velocities(["1.500", "2.250"]) == [1.5, 2.25]
    with pytest.raises(InputError, match=r"1,500 could mean 1\.5 or 1500"):
        velocities(["1,500", "2,250"])


def test_another_sheet_with_numbers_is_named(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([8, 2, 141])
    runs = book.create_sheet("runs")
    for row in (HEADER.split(","), [8, 2, 140]):
        runs.append(row)
    book.save(tmp_path / "runs.xlsx")
    assert noted(read_rig_data(RIG, tmp_path / "runs.xlsx"), "sheet Sheet holds numbers")


def test_too_many_rows_are_refused_before_the_end_is_read(read):
    with pytest.raises(InputError, match="over 20,000 rows, and a fit takes at most 2,000"):
        read([HEADER, *RUNS * 5000, '"a quote that is never closed', "x"])
