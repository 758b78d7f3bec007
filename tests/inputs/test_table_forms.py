"""The sample's well, reading and soil tables mean the same in every ordinary form."""

import io

import numpy as np
import pandas as pd
import pytest
from forms import SAMPLE, SPANISH, Copy, archive, workbook
from pyproj import Transformer

from geodren.inputs.district import read_district
from geodren.remarks import Remarks

WELLS, READINGS, SOILS = "observation_wells", "readings", "soil_properties"
MONTHS = ["ene", "feb", "mar", "abr", "may", "jun", "jul", "ago", "sep", "oct", "nov", "dic"]
ANY_TABLE, OTHERS = [], []


def any_table(form):
    ANY_TABLE.append(form)


def form(function):
    OTHERS.append(function)


@pytest.fixture
def copy(tmp_path):
    return Copy(tmp_path / "copy")


def assert_as_the_sample(copy):
    """Compare with the clean files as pandas reads them."""
    district = read_district(copy.folder, Remarks())
    wells, readings, soils = map(copy.table, (WELLS, READINGS, SOILS))
    found = district.wells.set_index("well_id").loc[wells["well_id"]]
    assert len(district.wells) == len(wells)
    assert found["aquifer"].tolist() == wells["aquifer"].tolist()
    numbers = ["x", "y", "ground_m", "screen_depth_m", "ec_ds_m"]
    np.testing.assert_allclose(found[numbers], wells[numbers], atol=0.05, rtol=0)

    expected = readings.merge(wells).set_index(["well_id", "date"]).sort_index()
    names = district.wells["well_id"].to_numpy()[district.readings["well"]]
    days = district.readings["date"].dt.strftime("%Y-%m-%d")
    heads = district.readings.set_index([names, days])["head_m"].sort_index()
    assert heads.index.tolist() == expected.index.tolist()
    np.testing.assert_allclose(heads, expected.eval("ground_m + stickup_m - depth_m"), atol=1e-6)

    numbers = list(soils.select_dtypes("number"))
    found = district.soils[numbers].drop_duplicates().sort_values(numbers)
    np.testing.assert_allclose(found, soils[numbers].sort_values(numbers))


@any_table
def byte_order_mark(copy, name, table):
    copy.text(name, table.to_csv(index=False), "utf-8-sig")


@any_table
def utf16_with_tabs(copy, name, table):
    copy.instead_of(name, "a.txt").write_text(table.to_csv(sep="\t", index=False), "utf-16")


@any_table
def spanish_excel_csv(copy, name, table):
    text = table.rename(columns=SPANISH).to_csv(sep=";", decimal=",", index=False, na_rep="s/d")
    copy.text(name, text.replace("\n", "\r\n"), "cp1252")


@any_table
def capitals_and_spaces(copy, name, table):
    table = table.rename(columns=lambda column: f" {column.upper().replace('_', ' ')} ")
    copy.text(name, table.to_csv(index=False, na_rep="-9999"))


@any_table
def titles_gaps_and_totals(copy, name, table):
    head, first, *rest = table.to_csv(index=False, na_rep="NA").splitlines()
    foot = ["", "Total" + ",12.5" * (table.shape[1] - 1), "Fuente: archivo del distrito"]
    top = ["DISTRITO DE RIEGO 007", "Elaboró:,Oficina técnica,Año:,2024", ",,"]
    copy.text(name, "\n".join([*top, head, first, "", ",,", *rest, *foot]))


@any_table
def header_repeated_on_each_page(copy, name, table):
    copy.text(name, table[:3].to_csv(index=False) + "\n" + table[3:].to_csv(index=False))


@any_table
def row_of_units(copy, name, table):
    lengths = [c for c in table if c.endswith("_m") and c != "ec_ds_m"]
    units = ",".join("cm" if column in lengths else "" for column in table)
    table = table.assign(**(table[lengths] * 100).round(6))
    head, rest = (
        table.rename(columns={c: c[:-2] for c in lengths}).to_csv(index=False).split("\n", 1)
    )
    copy.text(name, "\n".join([head, units, rest]))


@any_table
def units_in_the_cells(copy, name, table):
    for column in (c for c in table if c.endswith("_m") and c != "ec_ds_m"):
        table[column] = table[column].map(lambda value: f"{value * 100:.1f} cm", na_action="ignore")
    copy.text(name, table.to_csv(index=False))


@any_table
def xlsx_with_a_sheet_of_notes(copy, name, table):
    notes = [["Notas"], ["Medido con sonda", "sí"]]
    workbook(copy.instead_of(name, "a.xlsx"), {"Léame": notes, "Datos": table})


@any_table
def xls(copy, name, table):
    workbook(copy.instead_of(name, "a.xls"), {"Hoja1": table})


@any_table
def ods(copy, name, table):
    workbook(copy.instead_of(name, "a.ods"), {"Hoja1": table})


@any_table
def zipped(copy, name, table):
    members = {"datos/a.csv": table.to_csv(index=False), "__MACOSX/._a.csv": "\0", "a.pdf": "%PDF"}
    archive(copy.instead_of(name, "a.zip"), members)


@any_table
def text_named_xls(copy, name, table):
    table.to_csv(copy.instead_of(name, "a.xls"), sep="\t", index=False)


@any_table
def workbook_named_csv(copy, name, table):
    workbook(copy.folder / "a.xlsx", {"Hoja1": table})
    (copy.folder / "a.xlsx").replace(copy.folder / f"{name}.csv")


@form
def thousands_separators(copy):
    wells = copy.table(WELLS)
    wells[["x", "y"]] = wells[["x", "y"]].map(lambda value: f"{value:,}".replace(",", "."))
    copy.text(WELLS, wells.to_csv(sep=";", decimal=",", index=False))


@form
def two_row_header_with_merged_cells(copy):
    upper = ["Pozo", "Coordenadas UTM", None, "Cota", "Brocal", "Acuífero", "Profundidad", "CE"]
    lower = [None, "Este", "Norte", "terreno (m)", "(m)", None, "filtro", "dS/m"]
    rows = [["Red de observación"], upper, lower, *copy.table(WELLS).to_numpy().tolist()]
    workbook(copy.instead_of(WELLS, "a.xlsx"), {"Hoja1": rows})


@form
def no_header(copy):
    wells = copy.table(WELLS)
    copy.text(WELLS, wells.to_csv(index=False, header=False))
    copy.text(READINGS, copy.table(READINGS).to_csv(index=False, header=False))
    positions = "".join(f"columns.{name} = {n}\n" for n, name in enumerate(wells, 1))
    copy.edit("readings = ", f"{positions}columns.date = 2\ncolumns.depth_m = 3\nreadings = ")


@form
def one_workbook_for_everything(copy):
    sheets = {name: copy.table(name) for name in (SOILS, READINGS, WELLS)}
    workbook(copy.folder / "all.xlsx", sheets)
    for name in sheets:
        copy.instead_of(name, "all.xlsx")


@form
def readings_beside_their_wells(copy):
    copy.text(WELLS, copy.table(WELLS).merge(copy.table(READINGS)).to_csv(index=False))
    copy.edit('readings = "readings.csv"', "")


def wide(copy):
    return copy.table(READINGS).pivot(index="well_id", columns="date", values="depth_m")


@form
def column_for_each_date(copy):
    table = wide(copy).rename(columns=lambda date: f"{pd.Timestamp(date):%d/%m/%Y}")
    copy.text(READINGS, table.to_csv(na_rep="-"))


@form
def column_for_each_date_beside_the_wells(copy):
    table = copy.table(WELLS).merge(wide(copy).reset_index())
    lower = [None] * 8 + [pd.Timestamp(date) for date in table.columns[8:]]
    rows = [[*table.columns[:8], "Profundidad al agua (m)"], lower, *table.to_numpy().tolist()]
    workbook(copy.instead_of(WELLS, "a.xlsx"), {"Hoja1": rows})
    copy.edit('readings = "readings.csv"', "")


@form
def column_for_each_well(copy):
    copy.text(READINGS, wide(copy).T.to_csv())


@form
def dated_headers_with_a_quantity_and_a_unit(copy):
    table = wide(copy).rename(columns=lambda date: f"NF {pd.Timestamp(date):%d/%m/%Y} (cm)") * 100
    copy.text(READINGS, table.to_csv())


@form
def unit_in_the_title_of_a_wide_table(copy):
    copy.text(READINGS, "Profundidad del nivel freático (pies)\n" + (wide(copy) / 0.3048).to_csv())


@form
def day_month_and_year_columns(copy):
    readings = copy.table(READINGS)
    readings[["Año", "Mes", "Día"]] = readings.pop("date").str.split("-", expand=True)
    copy.text(READINGS, readings.to_csv(index=False))


@form
def wells_written_once_over_their_readings(copy):
    table = copy.table(WELLS).merge(copy.table(READINGS)).astype(object)
    table.iloc[table["well_id"].duplicated().to_numpy(), :8] = None
    copy.text(WELLS, table.rename(columns={"date": "Fecha de muestreo"}).to_csv(index=False))
    copy.edit('readings = "readings.csv"', "")


@form
def file_for_each_date(copy):
    for date, rows in copy.table(READINGS).groupby("date"):
        rows.drop(columns="date").to_csv(copy.folder / f"lecturas_{date}.csv", index=False)
    copy.instead_of(READINGS, "lecturas_*.csv")


@form
def level_of_the_casing_top(copy):
    wells = copy.table(WELLS)
    wells["Cota brocal"] = wells["ground_m"] + wells.pop("stickup_m")
    copy.text(WELLS, wells.to_csv(index=False))


@form
def column_of_units(copy):
    soils = copy.table(SOILS)
    soils.insert(3, "Unidad", ["cm/h", "ft/day", "µm/s", "mm/h", "m/d", "m/día"])
    soils["k_m_day"] /= [0.24, 0.3048, 0.0864, 0.024, 1, 1]
    copy.text(SOILS, soils.rename(columns={"k_m_day": "K"}).to_csv(index=False))


def by_well(copy):
    return {
        name: rows.drop(columns="well_id") for name, rows in copy.table(READINGS).groupby("well_id")
    }


@form
def sheet_for_each_well(copy):
    workbook(copy.instead_of(READINGS, "a.xlsx"), by_well(copy))


@form
def file_for_each_well(copy):
    folder = copy.instead_of(READINGS, "lecturas")
    folder.mkdir()
    for name, rows in by_well(copy).items():
        rows.to_csv(folder / f"{name}.csv", index=False)


@form
def titled_table_for_each_well(copy):
    pages = (f"Pozo: {name}\n{rows.to_csv(index=False)}" for name, rows in by_well(copy).items())
    copy.text(READINGS, "\n".join(pages))


@form
def identifiers_spelled_another_way(copy):
    readings = copy.table(READINGS)
    readings["well_id"] = readings["well_id"].str.lower().str.replace("-0", " ")
    copy.text(READINGS, readings.to_csv(index=False))


@form
def depths_written_negative(copy):
    copy.text(READINGS, copy.table(READINGS).eval("depth_m = -depth_m").to_csv(index=False))


@form
def elevations_under_a_vague_name(copy):
    readings = (
        copy.table(READINGS).merge(copy.table(WELLS)).eval("Nivel = ground_m + stickup_m - depth_m")
    )
    copy.text(READINGS, readings[["well_id", "date", "Nivel"]].to_csv(index=False))


def in_degrees(copy, write):
    wells = copy.table(WELLS)
    lon, lat = Transformer.from_crs(32612, 4326, always_xy=True).transform(wells.x, wells.y)
    wells["x"], wells["y"] = zip(*map(write, lon, lat), strict=True)
    copy.text(WELLS, wells.to_csv(index=False))
    copy.edit('crs = "EPSG:32612"              # a CSV file carries none', "")


def sexagesimal(degrees, side):
    minutes, seconds = divmod(abs(degrees) * 3600, 60)
    return f"{minutes // 60:.0f}° {minutes % 60:.0f}' {seconds:.4f}\" {side}"


@pytest.mark.parametrize("name", [WELLS, READINGS, SOILS])
@pytest.mark.parametrize("save", ANY_TABLE, ids=lambda save: save.__name__)
def test_any_table(copy, save, name):
    save(copy, name, copy.table(name))
    assert_as_the_sample(copy)


@pytest.mark.parametrize("save", OTHERS, ids=lambda save: save.__name__)
def test_layouts(copy, save):
    save(copy)
    assert_as_the_sample(copy)


@pytest.mark.parametrize(
    "write",
    [
        lambda day: f"{day:%d/%m/%y}",
        lambda day: f"{day:%m-%d-%Y} 9:30 AM",
        lambda day: f"{day.day}-{MONTHS[day.month - 1]}-{day:%y}",
        lambda day: (day - pd.Timestamp("1899-12-30")).days,
    ],
    ids=["day first", "month first", "spanish", "serial"],
)
def test_dates(copy, write):
    readings = copy.table(READINGS)
    readings["date"] = pd.to_datetime(readings["date"]).map(write)
    copy.text(READINGS, readings.to_csv(index=False))
    assert_as_the_sample(copy)


@pytest.mark.parametrize(
    ("write", "slip"),
    [
        (lambda lon, lat: (lon, lat), None),
        (lambda lon, lat: (sexagesimal(lon, "O"), sexagesimal(lat, "N")), None),
        (lambda lon, lat: (sexagesimal(lon, ""), sexagesimal(lat, "")), "a sign is wrong"),
        (lambda lon, lat: (lat, lon), "x and y are swapped"),
        (lambda lon, lat: (lat, -lon) if lat > 27.35 else (lon, lat), "swapped; a sign"),
    ],
)
def test_degrees(copy, write, slip):
    in_degrees(copy, write)
    assert_as_the_sample(copy)
    read_district(copy.folder, remarks := Remarks())
    assert [slip in warning for warning in remarks.warnings] == ([True] if slip else [])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_district_file_from_notepad(copy, encoding):
    text = (SAMPLE / "district.toml").read_text("utf-8").replace("invented", "inventado, año 1")
    copy.settings.write_bytes(io.StringIO(text, newline="\r\n").getvalue().encode(encoding))
    assert_as_the_sample(copy)
