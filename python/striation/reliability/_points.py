"""A design point, as a result keeps it."""

from typing import NamedTuple

from striation._checks import Array


class Point(NamedTuple):
    """A point of standard normal space, and the unit normal towards failure there."""

    u: Array
    alpha: Array
    curvatures: Array | None = None
    has_rival: bool = False
