"""A known table in random dress is read as that table or refused, and never read as another.

Ordinary dress must be read. STRIATION_DRESSES sets the number of files for each reader.
"""

import os
import random
import re
import warnings
from dataclasses import dataclass

import numpy as np
import openpyxl
import pytest
from striation import io

COUNT = int(os.environ.get("STRIATION_DRESSES", "40"))
TITLES = [
    "Wing root",
    "Test 12, bay 3",
    "Lower skin; left side",
    "Prüfung vom 3. Mai",
    "Report 88-1204 rev B",
    "Thickness{}2.5",
    "Operator{}Lab B",
    'The 2" strap',
]
COMMENTS = ["made 2020", "gauge 4 reset, at 12", "see note; page 2", 'the "new" rig', "=========="]
REMARKS = ["proof load", "gusts, light", "2nd look", "see 4; 5", '2" from the edge', "10% over"]
MARKS = ["#", "%", "!", "//"]


@dataclass
class Known:
    names: list
    rows: list
    #: Takes a path and gives the rows.
    read: object
    headerless: bool = True
    reader: object = io.read_table


def rising(rng, n, low, high, digits):
    steps = np.cumsum([rng.uniform(0.5, 1) for _ in range(n)])
    return [round(float(low + (high - low) * x / steps[-1]), digits or None) for x in steps]


def labels(rng, n):
    style = rng.choice(["A{}", "{}", "CT-{}", "#{}", "*A{}", "Panel {}", "mixed"])
    styles = [rng.choice(["A{}", "#{}", "*A{}"]) if style == "mixed" else style for _ in range(n)]
    return [style.format(i + 1) for i, style in enumerate(styles)]


def frame(reader, **arguments):
    return lambda path: reader(path, **arguments).to_numpy().tolist()


def history(rng, n):
    rows = [
        [round(rng.uniform(-50, 250) + 300 * (i % 2), rng.choice([None, 1, 2]))] for i in range(n)
    ]
    read = lambda path: io.read_history(path).stress[:, None].tolist()  # noqa: E731
    return Known([rng.choice(["stress", "Load", "SG12"])], rows, read, reader=io.read_history)


def spectrum(rng, n):
    digits = rng.choice([None, 1, 2])
    rows = [
        [
            round(rng.uniform(60, 200), digits),
            round(rng.uniform(-40, 50), digits),
            rng.randint(1, 900),
        ]
        for _ in range(n)
    ]
    names = rng.choice([["max", "min", "count"], ["Max Stress", "Min Stress", "No. of cycles"]])
    read = lambda path: io.read_spectrum(path).to_frame().to_numpy().tolist()  # noqa: E731
    return Known(names, rows, read, reader=io.read_spectrum)


def beta(rng, n):
    rows = [[a, round(rng.uniform(1, 3), 2)] for a in rising(rng, n, 0, 40, 2)]

    def read(path):
        table = io.read_beta_table(path)
        return np.column_stack([table.size, table.beta(table.size)]).round(9).tolist()

    return Known(rng.choice([["a", "beta"], ["Crack length", "Y"]]), rows, read)


def rates(rng, n):
    ratios = rng.choice([[0], [0], [0, 0.5], [0.1, 0.4, 0.7]])
    rate = [float(f"{10**x:.2e}") for x in rising(rng, n, -11, -5, 3)]
    ranges = [rising(rng, n, 1, 40 * (1 - r), 2) for r in ratios]
    first = len(ratios) > 1 or rng.random() < 0.5
    style = rng.choice(["R={}", "R = {}", "{}"])
    names = ["dK"] if len(ratios) == 1 else [style.format(r) for r in ratios]

    def read(path):
        law = io.read_rate_table(path, units="m-MPa")
        assert law.R.tolist() == ratios
        columns = [law._arguments["rate"], law.delta_k]
        return np.column_stack(columns if first else columns[::-1]).tolist()

    rows = np.column_stack([rate, *ranges] if first else [*ranges, rate]).tolist()
    return Known(["da/dN", *names] if first else [*names, "da/dN"], rows, read, len(ratios) == 1)


def curves(rng, n):
    rows = [
        [label, cycles, size]
        for label in labels(rng, rng.randint(2, 3))
        for cycles, size in zip(rising(rng, n, 0, 9e4, 0), rising(rng, n, 9, 50, 2), strict=True)
    ]
    names = [
        rng.choice(["specimen", "Specimen No.", "Coupon"]),
        rng.choice(["cycles", "Total Cycles", "N", "Cycles at reading"]),
        rng.choice(["size", "Crack Length", "a"]),
    ]
    return Known(names, rows, frame(io.read_curves), False, io.read_curves)


def wide_curves(rng, n):
    names = ["a", *rng.choice([["A1", "A2"], ["1", "2", "3"], ["Cycles A", "Cycles B"]])]
    columns = [rising(rng, n, 9, 50, 2), *(rising(rng, n, 0, 9e4, 0) for _ in names[1:])]

    def read(path):
        table = io.read_curves(path).pivot(index="size", columns="specimen", values="cycles")
        assert list(table.columns) == names[1:]
        return table.reset_index().to_numpy().tolist()

    return Known(names, [list(row) for row in zip(*columns, strict=True)], read, False)


def fractography(rng, n):
    rows = [
        ["WPF", label, 34, time, size]
        for label in labels(rng, 2)
        for time, size in zip(rising(rng, n, 0, 9e3, 0), rising(rng, n, 0, 1, 4), strict=True)
    ]
    names = ["data_set", "specimen", "stress", "time", "size"]
    return Known(names, rows, frame(io.read_fractography), reader=io.read_fractography)


def zones(rng, n):
    rows = [[zone, round(rng.uniform(10, 40), 1), rng.randint(1, 900)] for zone in labels(rng, n)]
    return Known(["zone", "stress", "holes"], rows, frame(io.read_zones), reader=io.read_zones)


def detection(rng, n):
    words = rng.choice([("miss", "hit"), ("no", "yes"), (0, 1)])
    rows = [[round(rng.uniform(0.1, 9), 2), rng.choice(words)] for _ in range(n)]
    read = lambda path: [[a, words[hit]] for a, hit in frame(io.read_detection)(path)]  # noqa: E731
    return Known(["size", rng.choice(["hit", "found"])], rows, read, reader=io.read_detection)


def records(rng, n):
    places = ["BS 360", "frame #2", "STR 4, left", "door ! aft", "50% chord", "skin"]
    rows = [
        [
            f"N{100 + i}",
            f"0{rng.randint(1, 9)}/1{i % 10}/1988",
            rng.choice([None, rng.randint(1000, 60000)]) if i < n - 1 else 41000,
            rng.choice([None, *places]) if i < n - 1 else "aft skin",
        ]
        for i in range(n)
    ]

    def read(path):
        table = io.read_table(path).astype(object)
        return table.where(table.notna(), None).to_numpy().tolist()

    names = rng.choice([["aircraft", "date", "hours", "location"], ["Reg", "Datum", "Std", "Ort"]])
    return Known(names, rows, read)


def dress(rng, known, path):
    """Writes the file. Gives whether it may be refused, and the numbers of its lines of data."""
    chance = lambda p: rng.random() < p  # noqa: E731
    sheet = chance(0.08)
    cells = [cell for row in known.rows for cell in row]
    separator = rng.choice([",", ";", "\t", "|", ", "] + [" ", "   "] * (None not in cells))
    comma = not sheet and separator[0] != "," and chance(0.3)
    mark, quote_all = rng.choice(MARKS), chance(0.15)
    header = not known.headerless or chance(0.7)
    doubtful = comma and not header and len(known.names) == 1

    def write(cell):
        if sheet or cell is None:
            return cell if sheet else ""
        if not isinstance(cell, str):
            return repr(cell).replace(".", "," if comma else ".")
        return f'"{cell}"' if quote_all or separator[0] in cell else cell

    def comment():
        return [rng.choice([mark + " ", mark * 2 + " "]) + rng.choice(COMMENTS)]

    lines, data = [], []
    for title in rng.sample(TITLES, rng.choice([0, 0, 1, 2])):
        lines += [title.split("{}"), *[[]] * chance(0.5)]
        # With no header, or one of unknown names, a title can pass for a header or a record.
        doubtful |= not header or known.names[0] in ("Reg", "SG12")
    lines += [comment() for _ in range(rng.choice([0, 0, 1, 2]))]
    names = [write(name) for name in known.names]
    lines += [names] * header
    remarks = rng.choice([0, 0, 0.3, 1]) if isinstance(known.rows[-1][-1], int | float) else 0
    for i, row in enumerate(known.rows):
        line = [write(cell) for cell in row]
        if chance(remarks):
            remark = f"{mark} {rng.choice(REMARKS)}"
            if sheet or (separator[0] != " " and len(row) > 1 and chance(0.3)):
                line.append(remark)
            else:
                line[-1] += " " + remark
        lines.append(line)
        data.append(len(lines))
        if chance(0.1):
            lines.append(rng.choice([[], comment(), names if header and i else []]))
    if chance(0.15):
        lines += [[], [rng.choice(["Source: lab report 12", "End of data"])]]
    lost, hazard = False, rng.choice(["", "", "", "", "separator", "overflow", "cut", "word"])
    line = lines[rng.choice([data[0], rng.choice(data)]) - 1]
    j = rng.choice([j for j, x in enumerate(known.rows[-1]) if not isinstance(x, str)])
    if hazard == "separator" and not sheet:
        line[:] = [rng.choice([";", "\t", " ", "|"]).join(line)]
    elif hazard == "overflow":
        line[j], lost = rng.choice(["******", "####", "#DIV/0!", "#REF!"]), True
    elif hazard == "word" and known.names[-1] not in ("location", "Ort"):
        line[j], lost = rng.choice(["unknown", "?", "25O", "<5"]), True
    elif hazard == "cut" and len(known.names) > 2 - header and not sheet and None not in cells:
        del line[j]
        lost = True
    if sheet:
        book = openpyxl.Workbook()
        for line in lines:
            book.active.append(line)
        book.save(path)
    else:
        end = rng.choice(["\n", "\r\n", "\r"])
        text = end.join(separator.join(line) for line in lines) + end * chance(0.8)
        path.write_bytes(
            text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))
        )
    return doubtful or lost or hazard == "separator", lost, data


TABLES = [
    history,
    spectrum,
    beta,
    rates,
    curves,
    wide_curves,
    fractography,
    zones,
    detection,
    records,
]


def trial(make, seed, path):
    rng = random.Random(f"{make.__name__} {seed}")
    known = make(rng, rng.choice([2, 3, 4, 6, 15]))
    doubtful, lost, data = dress(rng, known, path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore" if doubtful else "error")
            warnings.filterwarnings("ignore", ".*as a footer")
            rows = known.read(path)
    except ValueError as error:
        assert doubtful, error
        assert re.search(r"line \d+|\w+=|no rows", str(error)), error
        return False
    assert not lost and rows == known.rows, rows
    if known.reader is not io.read_table or make is records:
        account = io.explain(path, known.reader)
        assert account.index[account.kind == "data"].tolist() == data
        assert account.index.tolist() == list(range(1, len(account) + 1))
    return True


@pytest.mark.parametrize("make", TABLES, ids=lambda make: make.__name__)
def test_the_same_table_or_an_error(make, tmp_path):
    for seed in range(COUNT):
        try:
            trial(make, seed, tmp_path / "table")
        except AssertionError as error:
            pytest.fail(f"seed {seed}: {error}\n{(tmp_path / 'table').read_bytes()[:2000]}")
