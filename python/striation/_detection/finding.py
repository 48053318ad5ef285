"""What an inspection saw."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
from striation import _core
from striation._checks import Values
from striation._detection.pod import POD, as_pod
from striation._frozen import Frozen

MAX_FINDINGS = 1_000_000


class Finding(Frozen):
    """The result of inspecting one site after flight `at`: nothing, or a crack of a measured size.

    Parameters
    ----------
    pod
        The inspection's `POD`, or one probability for every size.
    size
        The measured size of the crack. With none, nothing was found.
    sizing
        The standard deviation of ln(measured / true), so that 0.1 is an error of about 10%. With 0
        the size is exact.

    Examples
    --------
    >>> pod = risk.POD.lognormal(median=0.03, sigma=0.5)
    >>> risk.Finding(at=12_000, pod=pod).likelihood(0.03)
    0.5
    >>> risk.Finding(at=12_000, pod=pod, size=0.05, sizing=0.1).size
    0.05
    """

    at: float
    pod: POD
    size: float | None
    sizing: float

    def __init__(
        self, *, at: float, pod: POD | float, size: float | None = None, sizing: float = 0
    ) -> None:
        super().__init__(
            at=_checks.number("at", at, at_least=0, at_most=1e15),
            pod=as_pod(pod),
            size=None if size is None else _checks.number("size", size, **_checks.POSITIVE),
            sizing=_checks.number("sizing", sizing, at_least=0, at_most=10),
        )

    def likelihood(self, size: ArrayLike) -> Values:
        """How likely this finding is for a crack of each true size.

        With nothing found it is 1 − POD(size). Otherwise it is POD(size) times the density of the
        logarithm of the measured size, φ(ln(measured / size) / sizing) / sizing. For an exact size
        it is the POD at that size, and 0 at any other.
        """
        sizes = _checks.array("size", size, at_least=0, infinite=True)
        return _checks.unwrap(np.exp(_core.detection.ln_likelihood(self, sizes)))


def checked_findings(findings: Any) -> tuple[Finding, ...]:
    """One finding or several, in the order given."""
    if isinstance(findings, Finding):
        return (findings,)
    if not np.iterable(findings):
        raise TypeError(f"findings must be a list of risk.Finding, got {findings!r}")
    listed = tuple(
        _checks.instance("findings", item, Finding, "a list of risk.Finding") for item in findings
    )
    _checks.limit("findings", len(listed), MAX_FINDINGS)
    return listed
