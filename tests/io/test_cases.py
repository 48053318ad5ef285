"""Twelve ordinary files that are easy to misread, in each encoding."""

import numpy as np
import pytest
from striation import io

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def rows(path):
    return len(io.read_table(path))


def curves(path):
    table = io.read_curves(path, units="mm-MPa")
    return [table.specimen.nunique(), len(table), table["size"].max(), table.cycles.max()]


def blocks(path):
    spectrum = io.read_spectrum(path, units="mm-MPa")
    return [len(spectrum.max), max(spectrum.max), sum(spectrum.count)]


def rates(*at):
    return lambda path: io.read_rate_table(path, units="m-MPa").rate(*at)


LONG = "specimen,size,cycles\n"
CASES = [
    (
        "Specimen,Crack Length,Total Cycles\n"
        "1,9,0\n1,11,40000\n1,13,70000\n2,9,0\n2,11,43000\n2,13,76000\n",
        curves,
        [2, 6, 13, 76000],
    ),
    (LONG + "A,9,0\nA,11,40000\nB,9,0\nB,11,43000\nTotal,40,83000\n", curves, [2, 4, 11, 43000]),
    (
        "aircraft,station,hours,size\n"
        "N101,BS 360,,small\nN102,BS 420,41000,2.5\nN103,BS 500,38000,3.1\n",
        rows,
        3,
    ),
    ("aircraft,finding,hours\nN101,crack,unknown\nN102,crack,41000\nN103,dent,38000\n", rows, 3),
    ("250 # proof load\n10\n120\n15\n", lambda p: np.ravel(io.read_table(p)), [250, 10, 120, 15]),
    ("max,min,count\n120,0,1 # ground-air-ground\n90,50,40 # gusts\n", blocks, [2, 120, 41]),
    ("150 0 1\n120\t0\t10\n90\t50\t40\n", blocks, [3, 150, 51]),
    (
        LONG + "A1,9,0\nA1,11,40000\n#2,9,0\n#2,11,43000\nA3,9,0\nA3,11,41000\n",
        curves,
        [3, 6, 11, 43000],
    ),
    ("max min count\n120.0 0.0 1\n****** 0.0 1\n90.0 50.0 40\n", blocks, None),
    ("max,min,count\n120,0,1\n####,0,1\n90,50,40\n", blocks, None),
    ("1e-9 3\n1e-8 6\n1e-7 10\n1e-6 20\n", rates(10), 1e-7),
    (
        "da/dN,R=0,R=0.5\n1e-9,3,2\n1e-8,6,4\n1e-7,10,7\n1e-6,20,14\n",
        rates([10, 7], [0, 0.5]),
        [1e-7, 1e-7],
    ),
]


@pytest.mark.parametrize(("text", "read", "expected"), CASES, ids=range(len(CASES)))
def test_the_right_table_or_the_line(file, text, read, expected):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"):
        if expected is None:
            with pytest.raises(ValueError, match=r"line 3: .*overflow"):
                read(file(text, encoding))
        else:
            assert read(file(text, encoding)) == pytest.approx(expected, rel=1e-9, abs=0)
