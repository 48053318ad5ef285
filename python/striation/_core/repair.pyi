from striation._checks import Array
from striation._run import Run

__all__ = ["solve"]

def solve(
    sheets: list[tuple[list[list[float]], float, float, list[float] | None]],
    holes: list[tuple[int, list[float]]],
    springs: list[tuple[int, int, list[float]]],
    applied: list[float],
    run: Run,
) -> tuple[Array, Array, Array]:
    """Fastened sheets under the running loads (xx, yy, xy) on the edges of the first.

    A sheet is (mesh lines along x and y, modulus × thickness, Poisson's ratio, cut-out), and a
    hole is (sheet, outline). A cut-out or an outline is x, y, half width, half height and radius:
    a hole's load is spread over the radius, and stress is averaged over the rectangle. A spring is
    an entry of a fastener's stiffness matrix: two holes, and its value along x and y.

    Returns, flattened, the force at each hole, the running loads around it, and those at the
    nodes of the first sheet, along x first and NaN in the cut-out.
    """
