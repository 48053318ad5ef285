"""What a spreadsheet can hold that a text file cannot."""

import zipfile

import openpyxl
import pytest
from striation import io

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
LOADS = [["max", "min", "count"], [150, 0, 1], [120, 0, 10], [90, 50, 40]]


@pytest.fixture
def book(tmp_path):
    def write(rows, dress=lambda sheet: None, stored=None):
        """`stored` is the XML for each formula's value, which openpyxl leaves empty."""
        workbook, path = openpyxl.Workbook(), tmp_path / "book.xlsx"
        for row in rows:
            workbook.active.append(row)
        dress(workbook.active)
        workbook.save(path)
        if stored:
            with zipfile.ZipFile(path) as archive:
                parts = {name: archive.read(name) for name in archive.namelist()}
            with zipfile.ZipFile(path, "w") as archive:
                for name, part in parts.items():
                    for empty in (b"</f><v></v>", b"</f><v/>", b"</f><v />"):
                        part = part.replace(empty, b"</f>" + stored)
                    archive.writestr(name, part)
        return path

    return write


@pytest.mark.parametrize("stored", [None, b"<v>0</v>"])
@pytest.mark.parametrize("formulas", [["=100*2", 0, 1], ["=100*2", "=0", "=1"], [200, 0, "=1"]])
@pytest.mark.parametrize("place", [1, 4])
@pytest.mark.parametrize("read", [io.read_table, io.read_spectrum])
def test_a_formula_with_no_stored_value(book, read, place, formulas, stored):
    rows = [*LOADS[:place], formulas, *LOADS[place:]]
    with pytest.raises(ValueError, match=f"line {place + 1}: .*no stored value"):
        read(book(rows, stored=stored))
    with pytest.raises(ValueError, match=f"line {place}: .*no stored value"):
        read(book(rows[1:], stored=stored))


def test_a_formula_that_has_a_value_or_is_not_needed(book):
    assert io.read_spectrum(book([*LOADS, ["=100*2", 0, 1]], stored=b"<v>200</v>")).max[-1] == 200
    rows = [[*LOADS[0], "range"], *([*row, "=A2-B2"] for row in LOADS[1:])]
    assert io.read_spectrum(book(rows)).max.tolist() == [150, 120, 90]


def test_an_error_value_is_not_a_blank(book):
    with pytest.raises(ValueError, match="line 5: '#DIV/0!'"):
        io.read_table(book([*LOADS, [200, "#DIV/0!", 1]]))


def test_hidden_rows_are_read_with_a_warning(book):
    def hide(sheet):
        sheet.row_dimensions[2].hidden = True

    with pytest.warns(UserWarning, match=r"hidden.*skip_lines=\[2\]"):
        assert len(io.read_table(book(LOADS, hide))) == 3
    assert len(io.read_table(book(LOADS, hide), skip_lines=[2])) == 2


def test_merged_cells(book):
    def merge(sheet):
        for cells in ("A1:C1", "A2:A3", "A4:A5", "A6:A7"):
            sheet.merge_cells(cells)

    rows = [["Panel tests"], ["specimen", "size", "cycles"], [None, "mm", "cycles"]]
    rows += [[1.5, 9, 0], [None, 11, 40], [2, 9, 0], [None, 11, 43]]
    table = io.read_curves(book(rows, merge), units="m-MPa")
    assert table.specimen.tolist() == ["1.5", "1.5", "2", "2"]
    assert table["size"].tolist() == pytest.approx([0.009, 0.011] * 2)


def test_true_numbers_owe_nothing_to_the_decimal_mark_of_text(book):
    table = io.read_table(book([["a", "b"], [1.234, "2,5"], [2.5, "3,75"]]))
    assert table.to_numpy().tolist() == [[1.234, 2.5], [2.5, 3.75]]


def test_a_growth_table_with_numbers_for_headings(book):
    rows = [[None, None, "ΔK (MPa√m) at R"], [None, "da/dN", 0, 0.5]]
    rows += [[None, 1e-9, 3, 2], [None, 1e-8, 6, 4]]
    assert io.read_rate_table(book(rows), units="m-MPa").delta_k.tolist() == [[3, 2], [6, 4]]
