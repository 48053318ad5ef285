"""A panel's findings as a user gives them, sorted out by site."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import striation._checks as _checks
from striation._detection import Finding, checked_findings

Findings: TypeAlias = Finding | Iterable[Finding]
FindingsBySite: TypeAlias = Mapping[Any, Findings]

SIDES = ("left", "right")
MAX_FINDINGS = 100_000


def _of_nothing(name: str, findings: object) -> list[Finding]:
    listed = list(checked_findings(findings))
    for finding in listed:
        if finding.size is not None:
            raise ValueError(
                f"{name} must say at which site the crack of {finding.size:g} was found, as in "
                "findings={(4, 'right'): finding}"
            )
    return listed


def by_site(findings: object, elsewhere: object, holes: int) -> tuple[tuple[int, Finding], ...]:
    """Pairs of a site and a finding. Site `2 * hole` is the left of a hole."""
    pairs: list[tuple[int, Finding]] = []
    if not isinstance(findings, Mapping):
        findings = dict.fromkeys(range(holes), _of_nothing("findings", findings))
    for key, given in findings.items():
        hole, side = key if isinstance(key, tuple) and len(key) == 2 else (key, None)
        first = 2 * _checks.integer("a hole in findings", hole, at_least=0, at_most=holes - 1)
        if side is None:
            pairs += [(first + k, one) for one in _of_nothing("findings", given) for k in (0, 1)]
        else:
            site = first + SIDES.index(_checks.choice("a side in findings", side, SIDES))
            pairs += [(site, one) for one in checked_findings(given)]
    seen = {(site, finding.at) for site, finding in pairs}
    others = _of_nothing("elsewhere", elsewhere)
    _checks.limit("findings", len(pairs) + 2 * holes * len(others), MAX_FINDINGS)
    pairs += [
        (site, one) for one in others for site in range(2 * holes) if (site, one.at) not in seen
    ]
    return tuple(sorted(pairs, key=lambda pair: (pair[1].at, pair[0])))
