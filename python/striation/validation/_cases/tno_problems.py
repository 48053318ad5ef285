"""The 26 problems of the TNO reliability challenge and other classics, by `probability`."""

from striation.reliability import probability
from striation.validation._row import Row
from striation.validation._tno import CASES

SOURCE = "TNO reliability problems, as collected in otbenchmark"


def rows() -> list[Row]:
    found = []
    for name, case in CASES.items():
        result = probability(case.problem(), seed=1, target_cov=0.02, progress=False)
        note = f"By {result.method}, in {result.calls:,} calls. The tolerance is 3 standard errors."
        # The collection's own count is the better figure for some problems.
        is_loose = abs(case.pf / case.counted - 1) > 0.015
        is_explained = is_loose and abs(result.pf / case.counted - 1) < 3 * result.cov
        reason = f"The collection's own plain sampling gives {case.counted:.3g}." * is_explained
        found.append(Row(SOURCE, name, case.pf, result.pf, 3 * result.cov, note, reason))
    return found
