"""Lane code: the slenderness beyond which a strut is outside the scope of every code here."""

from math import pi, sqrt

from steelopt.codes.working import clause, note
from steelopt.members.layout import Segment
from steelopt.model.quantities import Ratio
from steelopt.simd.compiling import inlined
from steelopt.simd.ops import Mask, Reals, anywhere, where

# A slope of 1/200 shortens a length by half its square. A strut of this slenderness buckles at that strain.
MOST_SLENDER = round(pi / sqrt(0.5 / 200**2))


@clause("scope", "ratio")
def extreme_slenderness_ratio(lam: Ratio) -> Ratio:
    """An imperfection alone would buckle so slender a strut. Use a stockier one, or make it tension_only."""
    return lam / MOST_SLENDER


@inlined
def check_extreme_slenderness(lam: Ratio, compressed: Mask, segment: Segment, check: int, ratios: Reals) -> None:
    fails = compressed & (lam > MOST_SLENDER)
    if anywhere(fails):
        note(ratios, check, where(fails, extreme_slenderness_ratio(lam), 0.0), segment.start, segment.end)
