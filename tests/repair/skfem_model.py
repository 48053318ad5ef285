"""A skin with a square cut-out and one doubler in scikit-fem, sharing no code with the package.

A fastener is a spring between the mean displacements of two discs. Swift's flexibility includes
the sheets' own give around the hole, which is measured here on one cell of a row and taken out.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from skfem import Basis, ElementQuad2, ElementVector, FacetBasis, LinearForm, MeshQuad
from skfem.models.elasticity import linear_elasticity

POISSON = 0.33


def _lines(breaks, size, end=None):
    """Lines either side of 0: even between the breaks, and then growing out to `end`."""
    found = [0.0]
    for point in breaks:
        count = max(1, round((point - found[-1]) / size))
        found += list(np.linspace(found[-1], point, count + 1)[1:])
    while end is not None and found[-1] < end:
        size *= 1.4
        found.append(found[-1] + size if found[-1] + 1.5 * size < end else end)
    return np.r_[-np.array(found[:0:-1]), found]


def _sheet(mesh, stiffness):
    basis = Basis(mesh, ElementVector(ElementQuad2()), intorder=4)
    lame = stiffness * POISSON / (1 - POISSON**2), stiffness / (2 + 2 * POISSON)
    return basis, linear_elasticity(*lame).assemble(basis)


def _discs(basis, centres, diameter):
    """The matrix that gives the mean displacement of each disc, along x and then y."""
    areas, weights = np.polynomial.legendre.leggauss(3)
    spokes = np.exp(2j * np.pi * (np.arange(12) + 0.5) / 12)
    offsets = np.outer(diameter / 2 * np.sqrt((areas + 1) / 2), spokes).ravel()
    points = (centres @ [1, 1j])[:, None] + offsets
    scalar = basis.with_element(ElementQuad2())
    # A search of the mesh is quickest for a few hundred points at a time.
    batches = np.array_split(points.ravel(), points.size // 500 + 1)
    probes = sparse.vstack([scalar.probes(np.array([at.real, at.imag])) for at in batches])
    means = sparse.kron(sparse.eye(len(centres)), np.repeat(weights / 24, 12)[None]) @ probes
    pick = sparse.eye(basis.N, format="csr")
    return sparse.vstack([means @ pick[component] for component in basis.split_indices()])


def _solve(matrix, forces, held):
    free = np.setdiff1d(np.arange(len(forces)), held)
    options = {"diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
    factor = splu(matrix.tocsr()[free][:, free].tocsc(), "MMD_AT_PLUS_A", **options)
    moved = np.zeros(len(forces))
    moved[free] = factor.solve(forces[free])
    return moved


def _give(pitch, diameter, size):
    """How much further than a line load a row of loaded discs moves, at unit stiffness."""
    across, along = _lines([pitch / 2], size), _lines([2 * pitch], size)
    basis, matrix = _sheet(MeshQuad.init_tensor(across, along), 1)
    ends = basis.get_dofs(lambda x: np.isclose(abs(x[1]), 2 * pitch)).all()
    sides = basis.get_dofs(lambda x: np.isclose(abs(x[0]), pitch / 2)).all("u^1")
    force = _discs(basis, np.zeros((1, 2)), diameter).toarray()[1]
    return force @ _solve(matrix, force, np.r_[ends, sides]) - (1 - POISSON**2)


def fastener_loads(
    *, skin, doubler, opening, thickness, modulus, fasteners, pitch, diameter, remote, size
):
    """The (x, y) force of each aluminium rivet on the skin.

    `skin` and `doubler` are (width, height), and `remote` is (σx, σy, τxy).
    """
    lines = [_lines([opening / 2, doubler[i] / 2], size, skin[i] / 2) for i in (0, 1)]
    # Stress is singular at the corners of the cut-out.
    near = (opening / 2 + size * np.array([-0.3, -0.08, 0.08, 0.3])) * [[-1], [1]]
    mesh = MeshQuad.init_tensor(*(np.sort(np.r_[along, near.ravel()]) for along in lines))
    mesh = mesh.remove_elements(mesh.elements_satisfying(lambda x: abs(x).max(0) < opening / 2))
    patch = MeshQuad.init_tensor(*(_lines([opening / 2, side / 2], size) for side in doubler))
    bases, matrices = zip(
        *(_sheet(m, modulus * t) for m, t in zip((mesh, patch), thickness, strict=True)),
        strict=True,
    )
    slip = sparse.hstack(
        [sign * _discs(b, fasteners, diameter) for sign, b in zip((-1, 1), bases, strict=True)]
    )
    compliance = sum(1 / (modulus * t) for t in thickness)
    spring = 1 / (5 / (modulus * diameter) + (0.8 - _give(pitch, diameter, size)) * compliance)
    running = thickness[0] * np.array([[remote[0], remote[2]], [remote[2], remote[1]]])
    outer = mesh.facets_satisfying(lambda x: abs(x).max(0) > opening, boundaries_only=True)
    traction = LinearForm(lambda v, w: np.einsum("ij,j...,i...", running, w.n, v))
    forces = traction.assemble(FacetBasis(mesh, bases[0].elem, facets=outer))
    left, right = (np.argmin(mesh.p[1] + sign * mesh.p[0]) for sign in (1, -1))
    held = [*bases[0].nodal_dofs[:, left], bases[0].nodal_dofs[1, right]]
    matrix = sparse.block_diag(matrices) + spring * slip.T @ slip
    moved = _solve(matrix, np.r_[forces, np.zeros(bases[1].N)], held)
    return spring * (slip @ moved).reshape(2, -1).T
