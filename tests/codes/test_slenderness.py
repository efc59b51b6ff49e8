"""A strut that an imperfection alone would buckle is outside every code's scope."""

import pytest

from tests.codes.models import Checked, span


@pytest.mark.parametrize("code", ["BS5950-1:2000", "EN1993-1-1:2005"])
@pytest.mark.parametrize(("section", "radius"), [("CHS 21.3x2.6", 6.68), ("L 25x25x3", 4.84)])  # as published
@pytest.mark.parametrize(("slenderness", "force", "passes"), [(850, -0.01, True), (930, -0.01, False), (930, 1, True)])
def test_the_limit_is_on_compression_alone(code, section, radius, slenderness, force, passes):
    load = {"nodal": [{"node": "B", "fx": force}]}
    checked = Checked(span(slenderness * radius / 1000, load, section=section, design={"code": code}, type="bar"))
    assert [check.startswith("slenderness") for check in checked.failed()] == [True] * (not passes)
