"""A beam can twist about the pinned cross-members that hold it sideways."""

from math import pi, sqrt

import pytest
from pytest import approx

from tests.codes.models import Checked, document, udl
from tests.codes.test_anchorage import GIRDER, LTB, PINS, add, girders
from tests.stability.corotational import NumpyPath
from tests.stability.fine_model import FineModel
from tests.stability.matrices import Matrices

CODES = ["BS5950-1:2000", "EN1993-1-1:2005"]


def held(places, length, load, supports=None, reach=10):
    """A girder L along x, with a pinned strut to a wall at each place. A short one would pull on it as it sags."""
    inner = [f"L{n}" for n in range(len(places))]
    nodes = {"A": (0, 0, 0), "B": (length, 0, 0)}
    members = {"L": (["A", *inner, "B"], {})}
    supports = dict(supports or {"A": ["ux", "uy", "uz", "rx"], "B": ["uy", "uz", "rx"]})
    for name, x in zip(inner, places, strict=True):
        nodes |= {name: (x, 0, 0), f"W{name}": (x, reach, 0)}
        members[f"strut{name}"] = ([name, f"W{name}"], {"section": "UC 305x305x97", **PINS})
        supports[f"W{name}"] = "fixed"
    return document(nodes, supports, members, load, GIRDER, {"grade": "S355"})


def factor(doc, member="L"):
    """It is in the working only where it fails the girder."""
    return Checked(doc).used("alpha_twist", LTB, member)


def braced(code=CODES[0], w=26, joints=PINS):
    doc = girders(joints=joints, w=w)
    for i in range(4):
        add(doc, f"brace{i}", [f"L{i}", f"R{i + 1}"], "CHS 88.9x4.0", type="bar")
    doc["design"]["code"] = code
    return doc


def falls_at(doc, near):
    """The load factor at which the perfect fine model's stiffness is lost, within 2 %."""
    design = {name: group["section"] for name, group in doc["groups"].items()}
    model = Matrices(FineModel(doc, design, dict.fromkeys(doc["members"], 1.0))).model
    path = NumpyPath(model, model.places, model.rigidity, model.loading({"load": near}))
    for share in (0.4, *(n / 50 for n in range(40, 70))):
        if path.advance(share) is None or not path.stable():
            return share * near
    return None


def test_under_uniform_moment_and_close_restraints_it_twists_as_if_bent_about_its_major_axis():
    ends = {"nodal": [{"node": "A", "my": 230}, {"node": "B", "my": -230}]}
    EIx, GJ, EH = 205e6 * 18700e-8, 78.85e6 * 23.1e-8, 205e6 * 0.392e-6  # as published
    Mcr = pi / 12 * sqrt(EIx * (GJ + EH * (pi / 12) ** 2))
    assert factor(held([1.5 * n for n in range(1, 8)], 12, ends, reach=2)) == approx(Mcr / 230, rel=0.01)


FIXED = {"A": ["ux", "uy", "uz", "rx", "ry"], "B": ["uy", "uz", "rx", "ry"]}


@pytest.mark.parametrize(
    "doc",
    [
        braced(),
        held([4, 8], 12, {"nodal": [{"node": node, "fz": -45} for node in ("L0", "L1")]}),
        held([3, 6, 9], 12, udl(25, "L"), FIXED),
        held([2, 4, 6, 8], 8.5, {"nodal": [{"node": "B", "my": 110}]}, {"A": "fixed"}),
    ],
    ids=["plan bracing", "point loads", "fixed ends", "cantilever"],
)
def test_the_factor_is_near_that_of_a_fine_model_and_not_above_it(doc):
    ours = factor(doc)
    assert 0.99 * ours < falls_at(doc, ours) < 1.3 * ours


@pytest.mark.parametrize("code", CODES)
def test_a_girder_without_a_reserve_fails(code):
    checked = Checked(braced(code))
    assert checked.failed() == {LTB}
    assert checked.ratio(LTB, "L") == approx(1.4 / checked.used("alpha_twist", LTB, "L"))
    assert Checked(braced(code, w=18)).passes


@pytest.mark.parametrize(
    "keys",
    [{"le_ltb": 3}, {"restraint_spacing": 4}, {"restraints": [3, 6, 9]}, {"restraints": [6]}, {"purlin_spacing": 2}],
)
def test_what_is_stated_to_hold_its_twist_counts(keys):
    doc = braced()
    for line in "LR":
        doc["members"][line] |= keys
    assert Checked(doc).passes


def test_rigid_cross_beams_hold_its_twist_only_if_they_are_stiff():
    assert Checked(braced(joints={})).ratio(LTB, "L") < 1
    doc = held([2, 4, 6, 8, 10], 12, udl(20, "L"), reach=1.5)
    pinned = factor(doc)
    for name in list(doc["members"])[1:]:
        doc["groups"][name]["section"], doc["members"][name]["pinned"] = "CHS 26.9x3.2", ["end"]
    doc["design"]["grade"] = "S460"
    assert 1.1 * pinned < factor(doc) < 1.4


def test_neither_splitting_nor_reversing_the_girder_changes_the_factor():
    doc = braced()
    del doc["members"]["L"], doc["groups"]["L"]
    for i in range(4):
        add(doc, f"L{i}", [f"L{i}", f"L{i + 1}"][:: (-1) ** i], GIRDER, roll=180 * (i == 2))
    doc["loads"]["load"] = {"kind": "other", **udl(13, "R", "L0", "L1", "L2", "L3")}
    assert factor(doc, "L1") == approx(factor(braced()), rel=1e-3)


def with_plan_bracing(section, **keys):
    doc = braced(**keys)
    for i in range(4):
        doc["groups"][f"brace{i}"]["section"] = section
    return doc


def test_a_bow_pushes_on_the_restraints_by_the_twist_that_it_causes():
    ends = {"nodal": [{"node": "A", "my": 230}, {"node": "B", "my": -230}]}
    GJ = 78.85e6 * 23.1e-8 + 205e6 * 0.392e-6 * (pi / 12) ** 2
    pushes = Checked(held([3, 6, 9], 12, ends)).used("R_bow", LTB, "L")
    assert pushes == approx(1e3 * 2 * 230**2 / GJ / 200, rel=0.01)


@pytest.mark.parametrize(("section", "passes"), [("CHS 21.3x2.6", False), ("CHS 48.3x3.2", True)])
def test_braces_must_carry_the_pushes_of_girders_that_would_stand_without_them(section, passes):
    assert Checked(girders(w=5.5)).passes
    assert Checked(with_plan_bracing(section, w=5.5)).passes == passes
