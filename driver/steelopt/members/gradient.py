"""The uniform moment that would buckle a segment laterally as soon as its own moment diagram does.

With fork ends and no warping stiffness, the twist obeys t'' + (M^2 / E Iz G It) t = 0. Warping stiffness only makes a
moment gradient more helpful, so the answer is safe for any section, and is the one that tables of C1 give.

The twist is taken as three sine waves. That gives a symmetric matrix of integrals of M^2, whose greatest eigenvalue
is the square of the moment sought. The fourth root of the sum of the eigenvalues' fourth powers stands for it: a
little more, which makes up for the waves that are left out.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import ceil, pi, sin
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss

from steelopt.analysis.along.forces import cubic, value_at
from steelopt.analysis.along.pieces import MAJOR, Piece
from steelopt.analysis.mesh import Indices
from steelopt.members.layout import Layout
from steelopt.model.quantities import Moment
from steelopt.simd.compiling import routine
from steelopt.simd.ops import Reals, sqrt


@dataclass(frozen=True)
class Sample:
    """A Gauss point, and its weight in each entry of the matrix."""

    piece: int
    t: float
    w11: float
    w12: float
    w13: float
    w22: float
    w23: float
    w33: float


class Quadrature(NamedTuple):
    first: Indices  # each segment's first sample, and then their number
    samples: Sequence[Sample]


def make_quadrature(layout: Layout, pieces: Sequence[Piece]) -> Quadrature:
    """For each lateral segment whose whole diagram is known."""
    owners = {number: row for row in layout.members for number in range(row.first_lateral, row.end_lateral)}
    first, samples = [], list[Sample]()
    for number, segment in enumerate(layout.segments):
        first.append(len(samples))
        if number not in owners or segment.uniform:
            continue
        length = segment.end - segment.start
        for p in range(segment.first_piece, segment.end_piece):
            piece = pieces[owners[number].first_piece + p]
            start, share = (piece.position - segment.start) / length, piece.length / length
            for t, weight in gauss(2 + ceil(6 * share - 1e-9)):
                waves = [sin(n * pi * (start + t * share)) / n for n in (1, 2, 3)]
                entries = (2 * weight * share * waves[i] * waves[j] for i in range(3) for j in range(i, 3))
                samples.append(Sample(p, t, *entries))
    return Quadrature(np.array([*first, len(samples)], dtype=np.int64), samples)


@cache
def gauss(count: int) -> list[tuple[float, float]]:
    """Places from 0 to 1, and their weights."""
    return [(float(x + 1) / 2, float(weight) / 2) for x, weight in zip(*leggauss(count), strict=True)]


@routine
def equivalent_uniform_moment(quadrature: Quadrature, segment: int, curves: Reals) -> Moment:
    """Lane code."""
    a11 = a12 = a13 = a22 = a23 = a33 = 0.0
    for index in range(quadrature.first[segment], quadrature.first[segment + 1]):
        at = quadrature.samples[index]
        square = value_at(cubic(curves, at.piece, MAJOR), at.t) ** 2
        a11, a12, a13 = a11 + at.w11 * square, a12 + at.w12 * square, a13 + at.w13 * square
        a22, a23, a33 = a22 + at.w22 * square, a23 + at.w23 * square, a33 + at.w33 * square
    b11, b22, b33 = a11**2 + a12**2 + a13**2, a12**2 + a22**2 + a23**2, a13**2 + a23**2 + a33**2
    b12, b13, b23 = a12 * (a11 + a22) + a13 * a23, a13 * (a11 + a33) + a12 * a23, a23 * (a22 + a33) + a12 * a13
    return sqrt(sqrt(sqrt(b11**2 + b22**2 + b33**2 + 2.0 * (b12**2 + b13**2 + b23**2))))
