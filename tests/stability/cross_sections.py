"""A section as fibres, and the ratio of its forces to its strength. In kN and m; z is along the web.

The rule of the ratio:

- A stocky section is fully plastic. Its ratio is the number by which the axial force and both moments must together be
  divided to lie on its exact plastic surface. It is stocky if it is class 1 or 2, at that axial force, by either
  BS 5950-1 or EN 1993-1-1.
- Any other section is elastic: its ratio is its greatest direct stress over the yield strength.
- Shear, torsion and local buckling are left out.

Only the dimensions of an I section or a channel come from steelopt. Every other shape's are read from its name.
"""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from steelopt.sections import find_section

# EN 10025: the yield strength in N/mm2, up to each thickness in mm.
THICKNESSES = (16, 40, 63, 80, 100, 150)
STRENGTHS = {
    "S235": (235, 225, 215, 215, 215, 195),
    "S275": (275, 265, 255, 245, 235, 225),
    "S355": (355, 345, 335, 325, 315, 295),
    "S460": (460, 440, 430, 410, 400, 380),
}
FILLET_AREA, FILLET_CENTRE = 1 - np.pi / 4, 0.2234  # of a unit radius, from the corner


@dataclass(frozen=True, eq=False)
class CrossSection:
    shape: str  # "I", "channel", "RHS", "CHS", or "solid" for an angle, a flat or a round, which serve only as bars
    fibres: np.ndarray  # rows of y, z and area
    corners: np.ndarray  # rows of y and z
    J: float
    Iw: float
    D: float
    B: float
    t: float
    T: float
    r: float = 0.0

    @cached_property
    def A(self):
        return self.fibres[:, 2].sum()

    @cached_property
    def centroid(self):
        return self.fibres[:, 2] @ self.fibres[:, :2] / self.A

    @cached_property
    def inertias(self):
        """About the minor and the major principal axis."""
        arms = self.fibres[:, :2] - self.centroid
        tensor = arms.T @ (arms * self.fibres[:, 2:])
        return np.linalg.eigvalsh(tensor) if self.shape == "solid" else tensor.diagonal()

    @cached_property
    def facets(self):
        """A row for each trial neutral axis: the work of N, My and Mz over that of the yielding fibres."""
        arms, area = self.fibres[:, :2] - self.centroid, self.fibres[:, 2]
        rows = []
        for angle in np.linspace(0, np.pi / 2, 13):
            slope = np.array([np.sin(angle), np.cos(angle)]) / np.sqrt(self.inertias / self.A)
            heights = arms @ slope
            offsets = np.linspace(-1, 1, 81) * abs(heights).max()
            work = abs(heights - offsets[:, None]) @ area
            rows.append(np.column_stack([offsets / work, slope[1] / work, slope[0] / work]))
        return np.concatenate(rows)

    def strength(self, grade):
        return 1e3 * STRENGTHS[grade][np.searchsorted(THICKNESSES, round(1e3 * self.T, 6))]

    def stocky(self, fy, axial, major, minor):
        british, european = np.sqrt(275e3 / fy), np.sqrt(235e3 / fy)
        if self.shape == "solid":
            return np.full(len(axial), True)
        if self.shape == "CHS":
            return np.full(len(axial), self.D / self.t <= 70 * european**2)
        if self.shape == "channel":
            depth, webs, spread = self.D - 2 * (self.T + self.r), 1, (40, 0)
            flange = 10 * british >= self.B / self.T or (self.B - self.t - self.r) / self.T <= 10 * european
        elif self.shape == "I":
            depth, webs, spread = self.D - 2 * (self.T + self.r), 1, (100, 1.5)
            outstand = (self.B - self.t) / 2 - self.r
            flange = 10 * british >= self.B / 2 / self.T or outstand / self.T <= 10 * european
        else:
            depth, webs, spread = self.D - 3 * self.t, 2, (80, 1.0)
            flange = np.where(minor > major, depth, self.B - 3 * self.t) / self.t <= 38 * european
        share = np.clip(-axial / (webs * depth * self.t * fy), 0, 1)
        limit = np.maximum(
            british * np.maximum(spread[0] / (1 + spread[1] * share), 40), european * 456 / (6.5 * (1 + share) - 1)
        )
        return flange & (depth / self.t <= limit)

    def ratio(self, grade, axial, major, minor):
        """For arrays of forces, tension positive: each ratio, and whether it is the plastic one."""
        fy, major, minor = self.strength(grade), abs(major), abs(minor)
        if self.shape == "solid":
            return abs(axial) / (self.A * fy), self.stocky(fy, axial, major, minor)
        plastic = (np.column_stack([axial, major, minor]) @ self.facets.T).max(axis=1)
        bending = np.column_stack([minor, major]) / self.inertias @ abs(self.corners - self.centroid).T
        stocky = self.stocky(fy, axial, major, minor)
        return np.where(stocky, plastic, abs(axial) / self.A + bending.max(axis=1)) / fy, stocky


@lru_cache(maxsize=2000)
def cross_section(name, haunch=0.0):
    """`haunch` is the depth that a cutting of the same section adds beneath an I."""
    family = re.sub(r"[^A-Z]", "", re.match(r"\D*", name.upper())[0])
    sizes = [float(size) / 1e3 for size in re.findall(r"\d+\.?\d*", name)]
    if family.endswith("CHS"):
        return _tube(*sizes)
    if family.endswith(("SHS", "RHS")):
        return _box(*sizes, cold=family.startswith("CF"))
    if family in ("L", "EA", "UA"):
        long, short, t = sizes
        return _solid([_plate(0, t, 0, long, 2, 8), _plate(t, short, 0, t, 8, 2)], t)
    if family == "FLAT":
        return _solid([_plate(0, sizes[1], 0, sizes[0], 2, 2)], sizes[1])
    if family == "ROUND":
        return _solid([_tube(sizes[0], sizes[0] / 2).fibres], sizes[0])
    if family in ("UB", "UC", "IPE", "HE", "HEA", "HEB", "HEM"):
        listed = find_section(name)
        return _rolled(*(size / 1e3 for size in (listed.D, listed.B, listed.t, listed.T, listed.r)), haunch)
    if family == "PFC":
        listed = find_section(name)
        return _channel(*(size / 1e3 for size in (listed.D, listed.B, listed.t, listed.T, listed.r)))
    raise NotImplementedError(f"the judge has no shape for {name}")


def _gauss(low, high, count):
    """Points in pairs, which give a strip's second moment exactly."""
    pitch = (high - low) / (count // 2)
    middles = low + pitch * (np.arange(count // 2) + 0.5)
    return (middles[:, None] + np.array([-1, 1]) * pitch / np.sqrt(12)).ravel()


def _plate(left, right, bottom, top, across, up):
    y, z = np.repeat(_gauss(left, right, across), up), np.tile(_gauss(bottom, top, up), across)
    return np.column_stack([y, z, np.full(len(y), (right - left) * (top - bottom) / len(y))])


def _four(y, z, *rest):
    return np.array([(side * y, level * z, *rest) for side in (-1, 1) for level in (-1, 1)])


def _solid(plates, thickness):
    return CrossSection("solid", np.concatenate(plates), np.zeros((1, 2)), 0, 0, 0, 0, thickness, thickness)


def _tube(D, t):
    angles = np.linspace(0, 2 * np.pi, 96, endpoint=False)
    ring, radius = np.column_stack([np.cos(angles), np.sin(angles)]), np.sqrt((D**2 + (D - 2 * t) ** 2) / 8)
    area = np.pi * t * (D - t)
    fibres = np.column_stack([radius * ring, np.full(96, area / 96)])
    return CrossSection("CHS", fibres, ring * D / 2, area * radius**2, 0, D, D, t, t)


def _box(D, B, t, cold):
    # The corner radii for calculation, of EN 10219-2 and EN 10210-2.
    outer = t * ((2 if t <= 0.006 else 2.5 if t <= 0.010 else 3) if cold else 1.5)
    inner = outer - t if cold else t
    y, z = B / 2, D / 2
    fibres = [
        *(_plate(-y, y, bottom, bottom + t, 24, 2) for bottom in (-z, z - t)),
        *(_plate(left, left + t, t - z, z - t, 2, 24) for left in (-y, y - t)),
        _four(y - FILLET_CENTRE * outer, z - FILLET_CENTRE * outer, -FILLET_AREA * outer**2),
        _four(y - t - FILLET_CENTRE * inner, z - t - FILLET_CENTRE * inner, FILLET_AREA * inner**2),
    ]
    corners = np.concatenate([_four(y, z - outer), _four(y - outer, z), _four(y - 0.293 * outer, z - 0.293 * outer)])
    J = 2 * t * ((B - t) * (D - t)) ** 2 / (B + D - 2 * t)
    return CrossSection("RHS", np.concatenate(fibres), corners, J, 0, D, B, t, t)


def _channel(D, B, t, T, r):
    """It serves only in a plane frame, bent about its axis of symmetry, and so needs no torsional properties."""
    z = D / 2
    fibres = [
        *(_plate(0, B, bottom, bottom + T, 24, 2) for bottom in (-z, z - T)),
        _plate(0, t, T - z, z - T, 2, 32),
        [(t + FILLET_CENTRE * r, level * (z - T - FILLET_CENTRE * r), FILLET_AREA * r**2) for level in (-1, 1)],
    ]
    return CrossSection("channel", np.concatenate(fibres), np.array([[0, z], [B, z]]), 0, 0, D, B, t, T, r)


def _rolled(D, B, t, T, r, haunch):
    y, z = B / 2, D / 2
    fibres = [
        *(_plate(-y, y, bottom, bottom + T, 24, 2) for bottom in (-z, z - T)),
        _plate(-t / 2, t / 2, T - z, z - T, 2, 32),
        _four(t / 2 + FILLET_CENTRE * r, z - T - FILLET_CENTRE * r, FILLET_AREA * r**2),
    ]
    if haunch:
        flange = min(T, haunch)
        fibres.append(_plate(-y, y, -z - haunch, flange - z - haunch, 24, 2))
        fibres.append(_plate(-t / 2, t / 2, flange - z - haunch, -z, 2, 16))
    # El Darwish and Johnston's torsion constant, with the circle inscribed where the web meets a flange.
    circle = ((T + r) ** 2 + t * (r + t / 4)) / (2 * r + T)
    share = -0.042 + 0.2204 * t / T + 0.1355 * r / T - 0.0865 * r * t / T**2 - 0.0725 * (t / T) ** 2
    J = (2 * B * T**3 + (D - 2 * T) * t**3) / 3 + 2 * share * circle**4 - 0.42 * T**4
    corners = np.array([[y, z], [y, -z - haunch]])
    return CrossSection("I", np.concatenate(fibres), corners, J, T * B**3 * (D - T) ** 2 / 24, D, B, t, T, r)
