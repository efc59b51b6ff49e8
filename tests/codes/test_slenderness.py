"""Beside beams that can buckle laterally, a very slender strut is outside every code's scope."""

import pytest

from tests.codes.models import Checked, document

CODES = ["BS5950-1:2000", "EN1993-1-1:2005"]


def beside_a_beam(length, section, force, code, beam="UB 305x165x40"):
    nodes = {"A": (0, 0, 0), "B": (length, 0, 0), "C": (0, 3, 0)}
    supports = {"A": "fixed", "B": ["uy", "uz"], "C": "fixed"}
    members = {"m": ("AB", {"type": "bar"}), "beam": ("AC", {"section": beam})}
    return Checked(document(nodes, supports, members, {"nodal": [{"node": "B", "fx": force}]}, section, {"code": code}))


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(("section", "radius"), [("CHS 21.3x2.6", 6.68), ("L 25x25x3", 4.84)])  # as published
@pytest.mark.parametrize(("slenderness", "force", "passes"), [(340, -0.1, True), (360, -0.1, False), (360, 1, True)])
def test_the_limit_is_on_compression_alone(code, section, radius, slenderness, force, passes):
    checked = beside_a_beam(slenderness * radius / 1000, section, force, code)
    assert [check.startswith("slenderness") for check in checked.failed()] == [True] * (not passes)


@pytest.mark.parametrize("code", CODES)
def test_there_is_no_limit_where_no_beam_can_twist(code):
    assert beside_a_beam(3, "CHS 21.3x2.6", -0.1, code, beam="SHS 100x100x5").passes
