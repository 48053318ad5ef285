"""Every line is read, set aside for a stated reason, or refused by its number."""

import numpy as np
import pandas as pd
import pytest
from striation import io

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32-le", "cp1252"]
LOADS = [[150, 0, 1], [120, 0, 10], [90, 50, 40]]
REST = "120,0,10\n90,50,40\n"
SPACED = REST.replace(",", " ")
HEAD = "max,min,count\n"


def loads(path, **options):
    return io.read_spectrum(path, units="mm-MPa", **options).to_frame().to_numpy().tolist()


SPECTRA = {
    "remarks": HEAD + "150,0,1 # ground-air-ground\n120,0,10 % gusts, light\n90,50,40 // 2nd\n",
    "a remark on the first row": "150,0,1 ! proof; once\n" + REST,
    "a remark with no space": "150,0,1#proof\n" + REST,
    "a remark in a cell of its own": HEAD + "150,0,1,# proof\n" + REST,
    "a remark that is a number": "150 0 1 #2\n" + SPACED,
    "a remark with a quote": '150,0,1 # holes,"2 in\n' + REST,
    "a remark on the header": "max min count # per flight\n150 0 1\n" + SPACED,
    "a spaced row above tabbed rows": "150 0 1\n" + REST.replace(",", "\t"),
    "a header with another separator": "max;min;count\n150,0,1\n" + REST,
    "a repeated page": ("Wing\n" + HEAD + "MPa,MPa,-\n").join(["", "150,0,1\n\f", REST]),
    "a footer": HEAD + "150,0,1\n" + REST + "\nSource: report 12, page 3\n",
    "a row that is commented out": HEAD + "150,0,1\n# 200,0,1\n" + REST,
    "a comment with a word for each column": "# wing root spectrum\n150 0 1\n" + SPACED,
    "a title with a thickness": "Panel 2.5 mm thick\n150 0 1\n" + SPACED,
    "a title in the same units": "Stresses are in MPa\n150 0 1\n" + SPACED,
    "a note on one row": "max,min,count,note\n150,0,1,proof\n" + REST,
    "a column called #": "#,max,min,count\n1,150,0,1\n2,120,0,10\n3,90,50,40\n",
    "markdown": "|max|min|count|\n|---|---|---|\n|150|0|1|\n|120|0|10|\n|90|50|40|\n",
    "tabs that align": "max\tmin\tcount\n150\t0\t\t1\n120\t0\t10\n90\t\t50\t40\n",
    "AFGROW's blocks": "Wing\n1 1\n150 0 1 ! proof\n2 2\n" + SPACED,
    "a mission called Average": "use,max,min,n\nSevere,150,0,1\nAverage,120,0,10\nMild,90,50,40\n",
}


@pytest.mark.parametrize("text", SPECTRA.values(), ids=SPECTRA)
def test_ordinary_spectra_are_read_whole(file, text):
    for encoding in ENCODINGS:
        assert loads(file(text, encoding)) == LOADS


@pytest.mark.parametrize(
    ("faulty", "cause"),
    [
        ("200;0;1", "another separator"),
        ("200 0 1", "another separator"),
        ("****** ,0,1", "overflow"),
        ("####,0,1", "overflow"),
        ("200,0,####", "overflow"),
        ("#DIV/0!,0,1", "error mark"),
        ("200,1.#INF,1", "error mark"),
        ("*200,0,1", "flagged"),
        ("200,0", "2 values|does not fit"),
        ("200,,1", "finite"),
        ("200,0,1,7", "4 values|does not fit"),
        ("200,zero,1", "not a number|numbers and words"),
        ("80%,0,1", "not a number|numbers and words"),
        ("200,0,1 %", "not a number|numbers and words"),
        ("200,0,1 proof", "not a number|numbers and words"),
    ],
)
@pytest.mark.parametrize("head", ["", HEAD])
@pytest.mark.parametrize("place", [0, 1, 3])
def test_a_faulty_row_is_named_wherever_it_is_and_can_be_skipped(file, faulty, cause, head, place):
    rows = ["150,0,1", *REST.split()]
    rows.insert(place, faulty)
    path, line = file(head + "\n".join(rows)), place + 1 + bool(head)
    with pytest.raises(ValueError, match=f"line {line}: .*({cause}).*(skip_lines|comment)="):
        loads(path)
    assert loads(path, skip_lines=[line]) == LOADS


@pytest.mark.parametrize("first", ["250 MPa", "250 proof load", "250*", "<250", "*****", "#REF!"])
@pytest.mark.parametrize("head", ["", "stress\n"])
def test_the_first_value_of_a_history_is_never_its_header(file, first, head):
    with pytest.raises(ValueError, match=f"line {1 + bool(head)}: "):
        io.read_history(file(f"{head}{first}\n10\n120\n"))


def test_one_column(file):
    for text in ("250 # proof load\n10\n", "*****\n* Wing\n*****\n250\n10\n", "250 % 1.5 g\n10\n"):
        assert np.ravel(io.read_table(file(text))).tolist() == [250, 10]
    assert io.read_history(file("10\n1 000\n2 500\n")).stress.tolist() == [10, 1000, 2500]
    with pytest.raises(ValueError, match="separator="):
        io.read_table(file("Wing root\n1,5\n2,25\n"))


def test_the_account_has_every_line(file):
    path = file(
        'sep=,\nWing\n\n# rig 2\ntail,hours,note\n-,h,-\nN1,5,"two\n# lines"\nN2,6,\nN3,7,x\n'
        "tail,hours,note\nN4,8,\n\nSource: depot\n"
    )
    account = io.explain(path, skip_lines=[10])
    assert account.index.tolist() == list(range(1, 15))
    assert account.text.tolist() == path.read_text().splitlines()
    assert "".join(kind[0] for kind in account.kind) == "ctbchhdddchdbc"
    assert account.reason[account.kind != "data"].all()
    assert io.read_table(path, skip_lines=[10]).iloc[:, 0].tolist() == ["N1", "N2", "N4"]
    blocks = io.explain(file("1 1\n150 0 1\n"), io.read_spectrum)
    assert "AFGROW" in blocks.reason[1]


def test_a_long_file_names_its_lines_and_misses_none(file):
    text = HEAD + "150,0,1\n" * 3000
    assert len(loads(file(text + "\n" + REST))) == 3002
    assert len(loads(file(text + "200,0,1 # proof\n"))) == 3001
    assert (io.explain(file(text)).kind == "data").sum() == 3000
    assert len(loads(file(text), skip_lines=[2900])) == 2999
    for faulty in ("\n1,2,1\n", "\n####,0,1\n", "\nEnd of page\n" + REST):
        with pytest.raises(ValueError, match="line 3003"):
            loads(file(text + faulty))


@pytest.mark.parametrize(
    "text",
    [HEAD + "150,0,1\n" + REST + foot for foot in ("Total,,51\n", "Mean,17,17\n", "Total 51\n")]
    + ["use,max,min,n\nA,150,0,1\nB,120,0,10\nC,90,50,40\nTotal,360,50,51\n"],
)
def test_a_summary_row_is_left_out_with_a_warning(file, text):
    with pytest.warns(UserWarning, match=r"line 5 .*summary") as caught:
        assert loads(file(text)) == LOADS
    assert [warning.filename for warning in caught] == [__file__]


def test_a_row_that_may_be_a_summary_is_asked_about(file):
    path = file("zone,stress,holes\nHigh,30,10\nLow,20,40\nAverage,24,200\n")
    with pytest.raises(ValueError, match=r"line 4: .*keep_lines=\[4\]"):
        io.read_zones(path)
    assert io.read_zones(path, keep_lines=[4]).holes.sum() == 250


def test_a_mark_that_may_be_a_label_is_asked_about(file):
    for text in ("1,9,0\n1,11,4\n#2,9,0\n#2,11,5\n", "A,9,0\nA,11,4\n#A,12,5\n#A,13,6\n"):
        path = file("specimen,size,cycles\n" + text)
        with pytest.raises(ValueError, match=r"line 4: .*comment='#'.*comment=''"):
            io.read_curves(path)
        assert len(io.read_curves(path, comment="#")) == 2
        assert len(io.read_curves(path, comment="")) == 4
        assert len(io.read_curves(path, keep_lines=[4, 5])) == 4


@pytest.mark.parametrize("label", ["# 2", "* A2", "!B", "**B", "#B"])
def test_a_marked_label_among_numbered_specimens_is_not_lost(file, label):
    path = file(f"specimen,size,cycles\n1,9,0\n1,11,4\n{label},9,0\n{label},11,5\n3,9,0\n")
    with pytest.raises(ValueError, match=r"line 4: .*comment="):
        io.read_curves(path)
    assert len(io.read_curves(path, comment="")) == 5


def test_a_comment_with_blank_cells_among_numbered_specimens_is_only_a_comment(file):
    text = "specimen,size,cycles\n1,9,0\n* rig reset,,\n1,11,4\n"
    assert len(io.read_curves(file(text))) == 2


def test_a_first_row_joined_by_other_marks_is_no_title(file):
    for first in ("150/0/1\n", "150:0:1\n"):
        with pytest.raises(ValueError, match="line 1: it looks like data"):
            loads(file(first + REST))
    assert loads(file("12/05/2020\n" + REST)) == LOADS[1:]


def test_cells_that_begin_with_a_mark_in_every_record(file):
    text = "tail,hours,location,length,finding\nN1,5,#1 ENG,1.5,crack\nN2,6,#2 ENG,2,dent\n"
    assert io.read_table(file(text)).location.tolist() == ["#1 ENG", "#2 ENG"]


def test_what_is_read_as_it_stands_but_may_not_be_meant_so(file):
    with pytest.warns(UserWarning, match="header=True"):
        io.read_table(file("aircraft,2019,2020\nN1,100,200\nN2,150,300\n"))
    with pytest.warns(UserWarning, match="not scaled"):
        loads(file("Max %,Min %,count\n" + REST))


@pytest.mark.parametrize(
    "text", ["Stresses in ksi\n" + HEAD, "max (ksi),min,count\n", "max,min,count # in ksi\n"]
)
def test_a_unit_stated_elsewhere_is_not_passed_over(file, text):
    with pytest.raises(ValueError, match=r"line 1: .*ksi"):
        loads(file(text + REST))
    assert io.read_spectrum(file(text + REST), units="in-ksi").max.tolist() == [120, 90]


@pytest.mark.parametrize("head", ["aircraft,finding,hours\n", "Fleet\n\ntail,fault,age\n", ""])
@pytest.mark.parametrize("first", ["N101,crack,", "N101,,", ",crack,", "N101,crack,n/a"])
def test_the_first_record_is_not_a_header(file, head, first):
    table = io.read_table(file(f"{head}{first}\nN102,crack,41000\nN103,dent,38000\n"))
    assert table.iloc[:, 2].fillna(0).tolist() == [0, 41000, 38000]


@pytest.mark.parametrize(
    "text",
    [
        "aircraft,station,hours,size\nN101,BS 360,,small\nN102,BS 420,41000,2.5\nN103,BS 5,380,3.1",
        "aircraft,finding,hours\nN101,crack,unknown\nN102,crack,41000\nN103,dent,38000\n",
        "N101,crack,unknown\nN102,crack,41000\nN103,dent,38000\n",
    ],
)
def test_a_word_among_the_numbers_of_records_keeps_the_column_as_text(file, text):
    with pytest.warns(UserWarning, match="kept as text"):
        assert io.read_table(file(text)).iloc[:, 0].tolist() == ["N101", "N102", "N103"]


@pytest.mark.parametrize(
    "text",
    [
        "Boeing,wing,\nAirbus,tail,5\nFokker,fin,6\n",
        "2020-01-01,crack,\n2020-01-02,dent,5\n2020-01-03,dent,6\n",
        "Owner,Lab B,\nShift,night,\naircraft,part,hours\nN1,,\nN2,rib,5\nN3,rib,6\n",
    ],
)
def test_a_first_record_unlike_the_others(file, text):
    assert io.read_table(file(text)).iloc[:, 2].fillna(0).tolist() == [0, 5, 6]


def test_what_may_be_a_last_record_is_not_passed_over_in_silence(file):
    text = "tail,finding,hours\nN1,crack,5\nN2,dent,6\n"
    with pytest.warns(UserWarning, match="line 5 was left out as a footer"):
        assert len(io.read_table(file(text + "\nUNKNOWN AIRCRAFT,,\n"))) == 2
    with pytest.warns(UserWarning, match="line 4 seems a summary"):
        assert len(io.read_table(file(text + "Total,,11\n"))) == 3


def test_a_row_that_may_be_a_record_or_a_header_is_asked_about(file):
    path = file("Kennung,Teil,Std\nBoeing,rib,lots\nAirbus,skin,4\nFokker,skin,5\n")
    with pytest.raises(ValueError, match=r"line 2: .*keep_lines=\[2\].*skip_rows=1"):
        io.read_table(path)
    assert len(io.read_table(path, keep_lines=[2])) == 3
    assert list(io.read_table(path, skip_rows=1)) == ["Boeing", "rib", "lots"]


def test_a_service_difficulty_export(file):
    reports = pd.DataFrame(
        {
            "OperatorControlNumber": ["AALA20240001", "2024F00012", "20240003", "20240004"],
            "DifficultyDate": ["01/05/2024", "01/06/2024", "02/07/2024", "03/15/2024"],
            "RegistryNNumber": ["812NN", "12345", "67890", "44556"],
            "AircraftSerialNumber": ["12E3", "29511", "30123", "31000"],
            "AircraftTotalTime": [None, 41000, 38000, None],
            "PartLocation": [None, "#2 ENGINE", "# 3 DOOR", None],
            "EngineMake": [None] * 4,
            "CrackLength": [None, None, 1.5, None],
            "Discrepancy": [
                "CRACK AT # 2 DOOR ! SEE LOG; 50% OF FLANGE",
                '2" CRACK, STA 360\n# 4 STRINGER\n\nREPAIRED // SRM 53-10',
                "2 #4 RIVETS MISSING",
                None,
            ],
        }
    )
    for separator in ",\t":
        table = io.read_table(file(reports.to_csv(index=False, sep=separator), "utf-16"))
        assert list(table) == list(reports)
        assert table.astype(object).fillna("").to_numpy().tolist() == (
            reports.astype(object).fillna("").to_numpy().tolist()
        )


def test_a_labelled_row_at_either_end_is_not_lost(file):
    assert len(io.read_zones(file("*A1 25.3 48\n# the new rig\n*A2 13.3 866\n"))) == 2
    with pytest.raises(ValueError, match="line 5"):
        io.read_zones(file("zone,stress,holes\nA1,21.5,849\nA2,24.8,382\n\n#3,39.6\n"))


def test_ditto_marks_do_not_swallow_a_row(file):
    with pytest.raises(ValueError, match="line 3: its quotes"):
        io.read_curves(file('specimen,size,cycles\nA1,9,0\n",11,4\n",13,7\n'))


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"skip_lines": [0]}, ValueError),
        ({"skip_lines": [9]}, ValueError),
        ({"skip_lines": "2"}, TypeError),
        ({"keep_lines": [1.5]}, ValueError),
        ({"keep_lines": [2], "skip_rows": 2}, ValueError),
        ({"comment": "rem"}, ValueError),
    ],
)
def test_bad_options_are_named(file, options, error):
    with pytest.raises(error, match=next(iter(options))):
        io.read_table(file(HEAD + REST), **options)
