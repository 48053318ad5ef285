"""What was written against a release, or stored with it, still works.

A release's folder is written once, by record.py, and never again.
"""

import gzip
import json
import math
import pickle
import re
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

HERE = Path(__file__).parent
record = SimpleNamespace(**runpy.run_path(str(HERE / "record.py")))
CALLS = json.loads(gzip.decompress((HERE / "0.1.0" / "calls.json.gz").read_bytes()))
OBJECTS = pickle.loads(gzip.decompress((HERE / "0.1.0" / "objects.pickle.gz").read_bytes()))
CORRECTED = runpy.run_path(str(HERE / "corrected.py"))["CORRECTED"]
#: A relative change that needs no reason. It is below every stated tolerance.
ROUNDING = 1e-4

pytestmark = pytest.mark.filterwarnings("ignore::striation.ValidityWarning")


def assert_accepts(now, released):
    """Every call that the released parameters allow means the same to those of now."""
    kinds = {kind for _, kind, _ in now}
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(now)}
    for place, (name, kind, default) in enumerate(released):
        if kind.startswith("VAR_"):
            assert kind in kinds or kind == "VAR_KEYWORD", name
        elif name in by_name:
            assert kind == "KEYWORD_ONLY" or by_name[name][:2] == (place, kind), name
            # A default may give way to None, which stands for it. The programs check that.
            assert default is None or by_name[name][2] in (default, "None"), name
        else:
            assert kind == "KEYWORD_ONLY" and "VAR_KEYWORD" in kinds, name
    if "VAR_KEYWORD" not in {kind for _, kind, _ in released}:
        known = {name for name, _, _ in released}
        for name, kind, default in now:
            assert name in known or default is not None or kind.startswith("VAR_"), name


def differences(subject, now, released):
    """Where the released values are not found again, but for those corrected since."""
    rules = [rule for pattern, *rule in CORRECTED if re.fullmatch(pattern, subject)]
    found = []
    for place, old in released.items():
        allowed = [within for pattern, within in rules if re.search(pattern, place)]
        within, new = max([ROUNDING, *allowed]), now.get(place, "<missing>")
        if isinstance(old, float) and isinstance(new, float):
            same = math.isnan(new) if math.isnan(old) else math.isclose(new, old, rel_tol=within)
        else:
            same = new == old
        if not same and within < math.inf:
            found.append(f"{place} was {old!r}, is {new!r}")
    return found


def flat(results):
    return {f"{line} -> {k}": v for line, values in results.items() for k, v in values.items()}


@pytest.mark.parametrize("name", CALLS["signatures"])
def test_released_signatures_still_bind(name):
    value = record.find(name)
    assert_accepts(record.parameters(value), CALLS["signatures"][name])
    now = record.members(value) if name in CALLS["members"] else {}
    for member, released in CALLS["members"].get(name, {}).items():
        if released is not None:
            assert_accepts(now[member], released)


@pytest.mark.parametrize("name", CALLS["programs"])
def test_released_programs_give_the_same_results(name, tmp_path, monkeypatch):
    """Seeded ones among them, so a seed gives the same trials."""
    monkeypatch.chdir(tmp_path)
    program = CALLS["programs"][name]
    found = differences(name, flat(record.results(program["source"])), flat(program["results"]))
    assert not found, f"{len(found)} differ:\n" + "\n".join(found[:8])


@pytest.mark.parametrize(
    ("name", "data", "described"), OBJECTS, ids=[name for name, _, _ in OBJECTS]
)
def test_released_pickles_open_whole(name, data, described):
    value = pickle.loads(data)
    assert repr(value)
    for opened in (value, pickle.loads(pickle.dumps(value))):
        found = differences(f"pickled {name}", record.describe(opened), described)
        assert not found, f"{len(found)} differ:\n" + "\n".join(found[:8])
