"""Models of slower growth after an overload. The plastic zone is (K / yield)² / (π constraint)."""

from __future__ import annotations

from numpy.typing import ArrayLike

import striation._checks as _checks
from striation import _core
from striation._checks import Values
from striation._fracture.model import Model


class Retardation(Model):
    constraint: Values

    def __init__(self, constraint: ArrayLike, **others: Values) -> None:
        super().__init__(
            **others, constraint=_checks.array("constraint", constraint, at_least=1, at_most=10)
        )
        self._check_shapes()


class Wheeler(Retardation):
    """Wheeler's (1972) model.

    While a cycle's plastic zone lies inside that of an earlier overload, the rate is multiplied by
    (its zone / what is left of the overload's zone)^exponent.

    Parameters
    ----------
    exponent
        Fitted to tests under the spectrum in question. 0 is no retardation.
    constraint
        The zone is (K / yield)² / (π constraint): 2 for plane stress and 6 for plane strain.

    Examples
    --------
    >>> sn.Wheeler(exponent=1.4)
    Wheeler(exponent=1.4, constraint=2.0)
    """

    _numbers = ("exponent", "constraint")
    exponent: Values

    def __init__(self, *, exponent: ArrayLike, constraint: ArrayLike = 2) -> None:
        super().__init__(
            constraint, exponent=_checks.array("exponent", exponent, at_least=0, at_most=20)
        )

    def _to_core(self) -> _core.fracture.Order:
        return _core.fracture.wheeler(exponent=self.exponent, constraint=self.constraint)


class Willenborg(Retardation):
    """Willenborg's (1971) model, as generalised by Gallagher (1974).

    K max and K min are both lowered by φ (K_req − K max), where K_req would just reach the edge of
    the overload's zone and φ = (1 − threshold / K max) / (shutoff − 1). It acts through R, so use
    it with a law that depends on R.

    Parameters
    ----------
    shutoff
        The overload ratio that stops growth. 2, with no threshold, is the original model.
    threshold
        The K max at or below which a cycle does not grow the crack, in the material's units.
    constraint
        The zone is (K / yield)² / (π constraint): 2 for plane stress and 6 for plane strain.

    Examples
    --------
    >>> sn.Willenborg(shutoff=3).shutoff
    3.0
    """

    _numbers = ("shutoff", "threshold", "constraint")
    shutoff: Values
    threshold: Values

    def __init__(
        self, *, shutoff: ArrayLike, threshold: ArrayLike = 0, constraint: ArrayLike = 2
    ) -> None:
        super().__init__(
            constraint,
            shutoff=_checks.array("shutoff", shutoff, above=1),
            threshold=_checks.array("threshold", threshold, at_least=0),
        )

    def _to_core(self) -> _core.fracture.Order:
        return _core.fracture.willenborg(
            shutoff=self.shutoff, threshold=self.threshold, constraint=self.constraint
        )
