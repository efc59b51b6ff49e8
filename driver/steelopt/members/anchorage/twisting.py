"""The factor on a beam's moments at which it twists about the pinned cross-members that hold it sideways.

As drawn, a pin holds the beam at its centroid and leaves it free to twist. A twist t turns part of the moment M into a
moment in plan, M t. The restraints' reactions take what they can of that, which is a diagram that is straight between
them, and the beam bends under the rest. A twisted beam also sags further, which counts as a flexibility of 1 / EIx
that no restraint removes. The beam buckles when the work of those flexibilities reaches its energy of twist.

The twist is a sum of sine waves, so the factor comes from the greatest eigenvalue of a small matrix. The 16th root of
the sum of the eigenvalues' 16th powers stands for it: a little more, which makes up for the waves that are left out.

A beam that is bowed in plan twists at any load, and so pushes on its restraints whether or not it needs them. Under a
uniform M, a sine bow of slope s makes the pushes add up to 2 s M² / GJ, where GJ includes warping.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

import numpy as np

from steelopt.analysis.along.forces import cubic, trace, value_at
from steelopt.analysis.along.pieces import MAJOR, Loading, Pieces
from steelopt.analysis.mesh import Floats, Indices
from steelopt.members.anchorage.rating import BRACING, Anchorage
from steelopt.members.anchorage.runs import Run
from steelopt.members.gradient import gauss
from steelopt.members.joints import Joints
from steelopt.model.quantities import LineLoad
from steelopt.model.units import GRAVITY
from steelopt.simd.compiling import inlined, kernel
from steelopt.simd.ops import Blocks, Real, Reals, lanes, maximum, minimum, sqrt
from steelopt.simd.records import SectionRoom, SectionTable, choose_sections, pack, record_view, scratch

GREATEST = 1000.0  # no factor is higher, so that an unloaded beam has one
BOW = 1 / 200  # its slope
# Of a run: the critical factor, the sum of its pushes, and that sum if it is no more than the mean of every run's.
FACTOR, PUSHES, USUAL_PUSHES = range(3)


@dataclass
class Rigidities:
    w: LineLoad
    EIx: Real
    EIy: Real
    GJ: Real
    EH: Real


as_rigidities = record_view(Rigidities)


@dataclass(frozen=True)
class Sample:
    """A Gauss point."""

    piece: int
    t: float
    group: int
    sign: float  # of its element's web, against the run's first


@dataclass(frozen=True)
class RunRow:
    trial: int
    first_sample: int
    end_sample: int
    shapes: int
    diagrams: int
    spread: float  # the integral of its first shape's square


class Sampled(NamedTuple):
    runs: Sequence[RunRow]
    samples: Sequence[Sample]
    twists: Floats  # (sample, shape), times the root of the sample's weight
    reactions: Floats  # (sample, diagram), likewise
    waves: Floats  # (run, shape)
    shears: Floats  # (run, diagram)


class Twisting:
    def __init__(self, joints: Joints, anchorage: Anchorage, pieces: Pieces) -> None:
        self._loading, self._runs = pieces.packed, len(anchorage.runs)
        if not self._runs:
            return
        rows, samples, twists, reactions, waves, shears = [], list[Sample](), [], [], [], []
        for trial, run in anchorage.runs:
            own, places, weights = zip(*_sample(joints, pieces, run), strict=True)
            moments, squares = run.reactions(np.array(places), np.array(weights))
            shapes = run.twists(np.array(places)) * np.sqrt(weights)[:, None]
            reach = len(samples), len(samples) + len(own)
            rows.append(RunRow(trial, *reach, len(run.waves), len(squares), float(shapes[:, 0] @ shapes[:, 0])))
            samples += own
            twists += list(shapes)
            reactions += list(moments)
            waves.append(run.waves)
            shears.append(squares)
        tables = map(_padded, (twists, reactions, waves, shears))
        self._sampled = Sampled(pack(RunRow, rows), pack(Sample, samples), *tables)
        E, G = joints.problem.material.E, joints.problem.material.G
        self._table = SectionTable(
            joints.problem.groups, lambda s, _: Rigidities(GRAVITY * s.mass, E * s.Ix, E * s.Iy, G * s.J, E * s.H)
        )

    def find(self, designs: Indices, forces: Blocks, ratings: Blocks) -> Blocks:
        """(block, combination, run, 3, lane)."""
        out = scratch(len(designs), len(self._loading.combinations), self._runs, 3)
        if self._runs:
            size = self._sampled.twists.shape[1]
            room = scratch(1, 3, 4), scratch(size, size), scratch(size, size), scratch(size)
            _find(self._sampled, self._loading, self._table.room(), designs, forces, ratings, room, out)
        return out


def _sample(joints: Joints, pieces: Pieces, run: Run) -> list[tuple[Sample, float, float]]:
    """Each sample with its place and its weight."""
    mesh, found = joints.mesh, []
    for part in run.parts:
        member, length = int(mesh.member[part.element]), float(mesh.length[part.element])
        sign = 1.0 if mesh.axes[part.element, 2] @ mesh.axes[run.parts[0].element, 2] >= 0 else -1.0
        for number in range(pieces.first[member], pieces.first[member + 1]):
            if (piece := pieces.rows[number]).element == part.element:
                for t, weight in gauss(2 + ceil(0.6 * run.waves[-1] * piece.length)):
                    at = part.at + part.way * (piece.start * length + t * piece.length)
                    sample = Sample(number, t, joints.problem.members[member].group, sign)
                    found.append((sample, at, weight * piece.length))
    return [each for each in found if run.stops[0].at < each[1] < run.stops[-1].at]


def _padded(rows: Sequence[Floats]) -> Floats:
    table = np.zeros((len(rows), max(1, *map(len, rows))))
    for index, row in enumerate(rows):
        table[index, : len(row)] = row
    return table


@kernel
def _find(
    sampled: Sampled,
    loading: Loading,
    sections: SectionRoom,
    designs: Indices,
    forces: Blocks,
    ratings: Blocks,
    room: tuple[Blocks, Blocks, Blocks, Blocks],
    out: Blocks,
) -> None:
    curves, matrix, spare, scales = lanes(room[0]), lanes(room[1]), lanes(room[2]), lanes(room[3])
    for block in range(len(designs)):
        choose_sections(sections, designs[block])
        rigidities, found = as_rigidities(sections.rows), lanes(out[block])
        for number in range(len(sampled.runs)):
            run = sampled.runs[number]
            EIx, EIy, GJ, EH = _least(sampled.samples, run, rigidities)
            for i in range(run.shapes):
                scales[i] = 1.0 / sqrt(GJ + EH * sampled.waves[number, i] ** 2)
            bracing = lanes(ratings[block])[run.trial, BRACING]
            for index in range(len(loading.combinations)):
                found[index, number, FACTOR], found[index, number, PUSHES] = GREATEST, 0.0
                if loading.combinations[index].ultimate:
                    _integrate(sampled, run, loading, index, rigidities, lanes(forces[block]), curves, matrix, spare)
                    found[index, number, PUSHES] = 2.0 * BOW * matrix[0, 0] / run.spread * scales[0] ** 2
                    _weigh(sampled, number, EIx, EIy, bracing, scales, spare, matrix)
                    found[index, number, FACTOR] = 1.0 / sqrt(_greatest_eigenvalue(matrix, spare, run.shapes))
        for index in range(len(loading.combinations)):
            mean = 0.0
            for number in range(len(sampled.runs)):
                mean += found[index, number, PUSHES] / len(sampled.runs)
            for number in range(len(sampled.runs)):
                found[index, number, USUAL_PUSHES] = minimum(found[index, number, PUSHES], mean)


@inlined
def _least(samples: Sequence[Sample], run: RunRow, rigidities: Sequence[Rigidities]) -> tuple[Real, Real, Real, Real]:
    """A beam that changes section is taken at its weakest throughout."""
    s = rigidities[samples[run.first_sample].group]
    EIx, EIy, GJ, EH = s.EIx, s.EIy, s.GJ, s.EH
    for index in range(run.first_sample + 1, run.end_sample):
        s = rigidities[samples[index].group]
        EIx, EIy, GJ, EH = minimum(EIx, s.EIx), minimum(EIy, s.EIy), minimum(GJ, s.GJ), minimum(EH, s.EH)
    return EIx, EIy, GJ, EH


@inlined
def _integrate(
    sampled: Sampled,
    run: RunRow,
    loading: Loading,
    combination: int,
    rigidities: Sequence[Rigidities],
    forces: Reals,
    curves: Reals,
    squares: Reals,
    shares: Reals,
) -> None:
    """Of M t: `squares` (shape, shape), in its lower half, and `shares` (diagram, shape), along each reaction's."""
    for i in range(run.shapes):
        for j in range(run.shapes):
            squares[i, j] = shares[i, j] = 0.0
    piece = -1
    for index in range(run.first_sample, run.end_sample):
        at = sampled.samples[index]
        if at.piece != piece:
            piece = at.piece
            trace(loading, piece, piece + 1, combination, rigidities[at.group].w, forces, curves)
        M = at.sign * value_at(cubic(curves, 0, MAJOR), at.t)
        for i in range(run.shapes):
            in_plan = M * sampled.twists[index, i]
            for j in range(i + 1):
                squares[i, j] += in_plan * M * sampled.twists[index, j]
            for j in range(run.diagrams):
                shares[j, i] += in_plan * sampled.reactions[index, j]


@inlined
def _weigh(
    sampled: Sampled, number: int, EIx: Real, EIy: Real, bracing: Real, scales: Reals, shares: Reals, matrix: Reals
) -> None:
    """Turn the squares into work over energy. The bracing resists a diagram as a beam that deforms in shear."""
    run, flexibility = sampled.runs[number], 1.0 / EIy + 1.0 / EIx
    for i in range(run.shapes):
        for j in range(i + 1):
            matrix[i, j] *= flexibility
    for diagram in range(run.diagrams):
        relief = 1.0 / EIy - 1.0 / maximum(EIy, bracing / sampled.shears[number, diagram])
        for i in range(run.shapes):
            for j in range(i + 1):
                matrix[i, j] -= relief * shares[diagram, i] * shares[diagram, j]
    for i in range(run.shapes):
        for j in range(i + 1):
            matrix[i, j] = matrix[j, i] = matrix[i, j] * scales[i] * scales[j]
        matrix[i, i] += 1.0 / GREATEST**2


@inlined
def _greatest_eigenvalue(matrix: Reals, spare: Reals, size: int) -> Real:
    """Both arrays are overwritten."""
    for _ in range(3):
        for i in range(size):
            for j in range(i + 1):
                entry = 0.0
                for k in range(size):
                    entry += matrix[i, k] * matrix[j, k]
                spare[i, j] = spare[j, i] = entry
        matrix, spare = spare, matrix
    total = 0.0
    for i in range(size):
        for j in range(size):
            total += matrix[i, j] * matrix[i, j]
    return sqrt(sqrt(sqrt(sqrt(total))))
