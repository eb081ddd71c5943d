"""Tables of cases and units, as people save and type them."""

import io
import math
import zipfile

import openpyxl
import pandas as pd
import pint
import pytest

from studies.analyses import SWEPT
from studies.sweep.run import define
from studies.tables import Display
from toothstress import InputError, analyze, study

CLEAN = "label,teeth,module,shift\npiñón,21,2.5,0.25\nrueda,40,1,-0.1\n"


def read(tmp_path, content, name="t.csv", **flags):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    defined = define(tmp_path / name, flags)
    return list(defined.cases()), defined.warnings


def workbook(rows, merged=(), other=()):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    if other:
        first = book.create_sheet("old results", 0)
        for row in other:
            first.append(row)
        book.active = 1
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace("\n", "\r\n"),
        "Ensayos, módulo 2\n\nlabel, Z ,M,x\n\npiñón,21.0, 2.5 ,0.25\n,,,\nrueda,40,1,−0.1,\n",
        "label,Teeth,module (cm),SHIFT\npiñón,21,0.25,0.25\nrueda,40,1 mm,-0.1\n",
        workbook(
            [
                ["A title"],
                [],
                ["label", "z", "m", "x"],
                ["piñón", 21.0, 2.5, "0,25"],
                ["rueda", 40, 1, -0.1],
            ]
        ),
    ],
    ids=range(9),
)
def test_tables_as_people_save_them(tmp_path, content):
    cases = [
        ({"teeth": 21, "module": 2.5, "shift": 0.25}, {"label": "piñón"}),
        ({"teeth": 40, "module": 1, "shift": -0.1}, {"label": "rueda"}),
    ]
    assert read(tmp_path, content) == (cases, [])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("teeth;force\n20;1.500\n", r"row 2, column 2 \(force\).*1500 or 1.500"),
        ('teeth,force\n20,"1,500"\n', "row 2, column 2.*may mean"),
        ("teeth,module\n20,2,5\n", "row 2, column 3.*semicolons"),
        ("teeth,module\n20,two\n", r"row 2, column 2 \(module\)"),
        ("z,teeth\n20,21\n", "repeats"),
        ("teeth,face_width (kg)\n20,2\n", "wrong dimension"),
        (workbook([["teeth", "module"], [20, "=1+1"]]), "row 2, column 2"),
        ("z,Face\n20,12\n21,n/a\n", r"row 3, column 2 \(Face\)"),
        ("a,b2\n1,2\n", "no header"),
        ("teeth\n", "no cases"),
    ],
    ids=range(10),
)
def test_what_is_ambiguous_is_named_with_its_place(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


@pytest.mark.parametrize("header", ["FACE_WIDTH (IN)", "Face Width [In]", "b（in）"])
def test_a_headers_unit_in_any_case_and_brackets(tmp_path, header):
    assert read(tmp_path, f"z,{header}\n20,2\n")[0][0][0]["face_width"] == 50.8


def test_what_is_doubtful_is_warned_of(tmp_path):
    assert "garble" in read(tmp_path, "label,z\nшестерня,20\n".encode("cp1251"))[1][0]
    assert "total" in read(tmp_path, "label,z\na,20\nb,21\nTotal,41\n")[1][0]
    assert "did you mean module" in read(tmp_path, "teeth,modul\n20,2\n")[1][0]


def test_a_merged_cell_counts_for_every_row_that_it_covers(tmp_path):
    rows = [["Series A"], ["teeth", "module", "force"], [20, 3, 1000], [25], [30]]
    cases, _ = read(tmp_path, workbook(rows, ["A1:C1", "B3:B5", "C3:C5"]), "t.xlsx")
    assert [case for case, _ in cases] == [
        dict(teeth=z, module=3, force=1000) for z in (20, 25, 30)
    ]


def test_the_active_sheet_is_run_and_the_other_named(tmp_path):
    book = workbook([["teeth"], [20]], other=[["teeth", "module", "force"], [40, 5, 1]])
    cases, warnings = read(tmp_path, book, "t.xlsx")
    assert cases == [({"teeth": 20}, {})] and "'old results' passed over" in warnings[0]
    assert read(tmp_path, book, "t.xlsx", sheet="Old Results")[0][0][0]["teeth"] == 40
    with pytest.raises(InputError, match="which has old results, Sheet"):
        read(tmp_path, book, "t.xlsx", sheet="new")
    study(tmp_path / "t.xlsx", sheet="old results", out=tmp_path / "run", figures=False)
    assert study(tmp_path / "run/study.json").teeth.tolist() == [40]


def test_a_formula_whose_value_is_empty_is_a_blank_cell(tmp_path):
    source = zipfile.ZipFile(io.BytesIO(workbook([["teeth", "shift"], [20, '=IF(A2>17,"",0.3)']])))
    with zipfile.ZipFile(tmp_path / "t.xlsx", "w") as saved:  # as Excel stores an empty text
        for name in source.namelist():
            saved.writestr(name, source.read(name).replace(b'<c r="B2">', b'<c r="B2" t="str">'))
    assert list(define(tmp_path / "t.xlsx", {}).cases()) == [({"teeth": 20}, {})]


def test_a_dataframes_named_index_is_a_column():
    table = study(pd.DataFrame({"teeth": [20, 30], "module": [2, 3]}).set_index("module"), jobs=1)
    assert table.module.tolist() == [2, 3]


def test_everyday_headers(tmp_path):
    cases, warnings = read(tmp_path, "z,DP,Face (in),Helix (deg),T (Nm)\n20,8,1.25,0,60\n")
    wanted = dict(teeth=20, diametral_pitch=8, face_width=31.75, helix_angle=0, torque=60)
    assert (cases, warnings) == ([(wanted, {})], [])
    assert read(tmp_path, "z,Load (kW)\n20,5\n")[0][0][0]["power"] == 5
    assert "was read as force in N" in read(tmp_path, "z,Load\n20,5\n")[1][0]


def test_columns_that_only_look_like_parameters_are_carried_and_listed(tmp_path):
    cases, warnings = read(tmp_path, "z,T (°C),Load,Ra,date\n20,60,heavy,0.4,2024-05-01\n")
    assert cases[0][0] == {"teeth": 20} and warnings[-1].endswith("not used: T (°C), Ra.")


def test_a_flag_that_loses_to_a_column_is_named(tmp_path):
    assert "module 3 had no effect" in read(tmp_path, "z,m\n20,2\n", module=3)[1][0]
    assert "torque 3 had no effect" in read(tmp_path, "z,Ft\n20,2\n", torque=3)[1][0]


def value(name, given):
    return SWEPT["rate"].parameters.checked({"module": 2, name: given})[name]


@pytest.mark.parametrize(
    ("name", "texts", "expected"),
    [
        ("speed", "1500/min,1500 1/min,1500 min-1,1500 min^-1,1500 min⁻¹,1500 U/min", 1500),
        ("speed", "25 rev/s,25 1/s,25 rps,25 Hz,1500 RPM,1500 r/min", 1500),
        ("young", "1 kgf/mm2,1 kg/mm²,1 kp/mm^2,9.80665 N/mm2,9.80665 MPA", 9.80665),
        ("force", "2 KN,2 kn,200 daN,0.002 MN,2000 n", 2000),
        ("power", "1 cv,1 CV,1 PS", 0.73549875),
        ("face_width", '500 mil,500 mils,0.5 IN,1/2",12700 um,12700 μm', 12.7),
        ("torque", "60 Nm,60 N*M,60 N·m,60 N.m,60 N-m,60 nm,0.06 kNm", 60),
        ("rim", "3,3 modules,6 mm,0.6 cm", 3),
    ],
)
def test_units_as_they_are_typed(name, texts, expected):
    for text in texts.split(","):
        assert value(name, text) == pytest.approx(expected, rel=1e-9), text


@pytest.mark.parametrize("system", ["si", "us"])
@pytest.mark.parametrize(
    ("name", "unit", "size"),
    [("face_width", "mm", 1), ("face_width", "µm", 1e-3), ("force", "N", 1), ("young", "MPa", 1),
     ("elastic_coefficient", "√MPa", 1), ("torque", "N m", 1), ("power", "kW", 1),
     ("young", "N/(mm µm)", 1000), ("life_hours", "h", 1), ("pressure_angle", "°", 1)],
)  # fmt: skip
def test_every_unit_that_we_print_reads_back(system, name, unit, size):
    assert value(name, Display(system)(25.0, unit, 9)) == pytest.approx(25 * size, rel=1e-7)


def test_power_over_torque_is_in_radians_a_second():
    units = pint.UnitRegistry()
    speed = (math.pi * units.kW) / (30 * units("N m"))
    for given in (speed, speed.to_base_units(), 1000 * units.rpm, 1000 / 60 * units.Hz):
        assert value("speed", given) == pytest.approx(1000)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a" + ".a" * 40_000 + " = 1", "nested more than 16 deep"),
        ('["a"' + '."a"' * 20_000 + "]", "nested more than 16 deep"),
        ("a = " + "[" * 5000 + "]" * 5000, "too deeply"),
        ("teeth = " + "9" * 5000, "thousands of digits"),
        ("teeth = 0x" + "f" * 5000, "huge integer"),
    ],
    ids=range(5),
)
def test_a_monstrous_case_file_gets_one_line(tmp_path, text, message):
    (tmp_path / "c.toml").write_text(text)
    with pytest.raises(InputError, match=message) as refusal:
        analyze(tmp_path / "c.toml")
    assert len(str(refusal.value)) < 300
