"""A cross-member holds a beam against lateral-torsional buckling only if its stiffness shows that it can."""

from itertools import pairwise
from math import pi, sqrt

import pytest
from pytest import approx

from tests.codes.models import Checked, document, udl

LTB = "lateral-torsional buckling"
GIRDER, CROSS = "UB 406x178x54", "UB 178x102x19"
PINS = {"pinned": ["start", "end"]}
BAR = {"type": "bar", "section": "CHS 60.3x3.2"}


def girders(lines="LR", joints=PINS, skew=0.0, w=16):
    """12 m girders at 3 m centres, with cross-beams at their quarter points."""
    nodes = {f"{line}{i}": (3 * i + skew * row, 3 * row, 0) for row, line in enumerate(lines) for i in range(5)}
    supports = {f"{line}{i}": ["ux", "uy", "uz", "rx"][bool(i) :] for line in lines for i in (0, 4)}
    members = {line: ([f"{line}{i}" for i in range(5)], {}) for line in lines}
    for a, b in pairwise(lines):
        members |= {f"{a}{b}{i}": ([f"{a}{i}", f"{b}{i}"], {"section": CROSS, **joints}) for i in (1, 2, 3)}
    return document(nodes, supports, members, udl(w / 2, *lines), GIRDER, {"grade": "S355"})


def add(doc, name, ends, section=CROSS, **keys):
    doc["groups"][name], doc["members"][name] = {"section": section}, {"nodes": ends, "group": name, **keys}


def length(doc, member="L"):
    return Checked(doc).used("LE", LTB, member) / 1000


def propped(places, section, height=None, **keys):
    """The cross-beams run on to a wall, or to the tops of posts."""
    doc = girders(**keys)
    for i in places:
        doc["nodes"][f"W{i}"] = [3 * i, 6, 0]
        add(doc, f"prop{i}", [f"R{i}", f"W{i}"], **PINS)
        if height:
            doc["nodes"][f"F{i}"] = [3 * i, 6, -height]
            add(doc, f"post{i}", [f"F{i}", f"W{i}"], section, roll=90)
        doc["supports"][f"F{i}" if height else f"W{i}"] = "fixed"
    return doc


@pytest.mark.parametrize(
    "doc",
    [
        girders(),
        girders(joints={}),
        girders("LRS"),
        girders(skew=1.5),
        propped((1, 2, 3), "CHS 60.3x3.2", 4),
        propped((1, 2, 3), "CHS 60.3x3.2", -4),
    ],
    ids=["pinned", "rigid", "three", "skew", "posts", "hangers"],
)
def test_cross_beams_that_nothing_anchors_do_not_count(doc):
    checked = Checked(doc)
    assert (checked.used("LE", LTB, "L"), checked.used("m_LT", LTB, "L")) == approx((12000, 1))
    assert LTB in checked.failed()


def test_neither_splitting_nor_reversing_a_girder_hides_it():
    doc = girders()
    del doc["members"]["L"], doc["groups"]["L"]
    doc["members"]["R"]["nodes"].reverse()
    for i in range(4):
        add(doc, f"L{i}", [f"L{i}", f"L{i + 1}"][:: (-1) ** i], GIRDER)
    doc["loads"]["load"] = {"kind": "other", **udl(13, "R", "L0", "L1", "L2", "L3")}
    assert [length(doc, member) for member in ("L1", "L2", "R")] == approx([12] * 3)


def test_a_light_load_does_not_let_a_girder_s_own_stiffness_pass_for_anchorage():
    assert length(girders(w=0.5)) == approx(12)


def test_plan_bracing_counts():
    doc = girders()
    for i in range(4):
        add(doc, f"brace{i}", [f"L{i}", f"R{i + 1}"], "CHS 88.9x4.0", type="bar")
    assert length(doc) == length(doc, "R") == approx(3)


def test_a_diaphragm_counts_and_needs_no_test():
    doc = girders() | {"diaphragms": {"slab": [f"{line}{i}" for line in "LR" for i in (1, 2, 3)]}}
    assert length(doc) == approx(3)
    assert len(Checked(doc).assessment.checker.structure.cases) == 1


@pytest.mark.parametrize(("places", "LE"), [((1, 2, 3), 3), ((2,), 6), ((1,), 9)])
def test_a_wall_anchors_the_cross_beams_that_reach_it(places, LE):
    assert length(propped(places, None)) == approx(LE)


def test_stout_posts_count():
    assert length(propped((1, 2, 3), "UC 305x305x97", 2)) == approx(3)


@pytest.mark.parametrize(("share", "LE"), [(0.9, 12), (1.1, 6)])
def test_one_brace_needs_four_times_winter_s_ideal_stiffness(share, LE):
    """At midspan that is 2 F / L, for a flange force F and a bay L."""
    nodes = {"A": (0, 0, 0), "M": (6, 0, 0), "B": (12, 0, 0), "W": (6, 3, 0)}
    k = share * 4 * 2 * (5 * 12**2 / 8 / (0.4026 - 0.0109)) / 6
    supports = {"A": ["ux", "uy", "uz", "rx"], "B": ["uy", "uz", "rx"], "W": {"ux": "fixed", "uz": "fixed", "uy": k}}
    members = {"L": ("AMB", {}), "brace": ("MW", {"section": CROSS, "twist_free": True, **PINS})}
    assert length(document(nodes, supports, members, udl(5, "L"), GIRDER)) == approx(LE)


def test_stated_restraints_remain():
    doc = girders()
    doc["members"]["L"]["restraints"] = [4, 8]
    assert length(doc) == approx(4)


def test_an_unanchored_cross_beam_at_a_hinge_does_not_hold_the_ends_there():
    doc = girders()
    for line in "LR":
        doc["members"][line]["nodes"] = [f"{line}{i}" for i in range(3)]
        add(doc, f"{line}-hung", [f"{line}{i}" for i in (2, 3, 4)], GIRDER, pinned="start")
        doc["supports"][f"{line}0"] = "fixed"
    assert length(doc) == approx(12)


def test_a_beam_that_ends_on_girders_is_held_there():
    assert length(girders() | {"loads": {"load": {"kind": "other", **udl(5, "LR2")}}}, "LR2") == approx(3)


@pytest.mark.parametrize(("places", "L"), [((), 12000), ((2,), 6000)])
def test_eurocode_3_takes_the_uniform_critical_moment_between_the_anchored_restraints(places, L):
    checked = Checked(propped(places, None, w=26) | {"design": {"code": "EN1993-1-1:2005", "grade": "S355"}})
    EIz, GIt, Iw_Iz = 210e3 * 1021e4, 81e3 * 23.1e4, 0.392e12 / 1021e4  # as published
    Mcr = pi**2 * EIz / L**2 * sqrt(Iw_Iz + L**2 * GIt / (pi**2 * EIz))
    assert checked.used("Mcr", LTB, "L") == approx(Mcr, rel=0.01)
    assert LTB in checked.failed()


@pytest.mark.parametrize("code", ["BS5950-1:2000", "EN1993-1-1:2005"])
@pytest.mark.parametrize("destabilising", [False, True])
def test_tying_two_cantilevers_together_gains_them_nothing(code, destabilising):
    def ratio(tied):
        nodes = {f"{line}{i}": (x, y, 0) for line, y in (("L", 0), ("R", 2)) for i, x in enumerate((0, 5.5, 6))}
        members = {line: ([f"{line}{i}" for i in range(3)], {"destabilising": destabilising}) for line in "LR"}
        members |= {"tie": (["L1", "R1"], {"section": CROSS, **PINS})} if tied else {}
        doc = document(nodes, {"L0": "fixed", "R0": "fixed"}, members, udl(6, "L", "R"), GIRDER, {"code": code})
        return Checked(doc).ratio(LTB, "L")

    assert ratio(tied=True) >= ratio(tied=False) * (1 - 1e-9)


@pytest.mark.parametrize(("section", "area", "inertia"), [("CHS 42.4x3.2", 394, 7.62e4), ("CHS 60.3x3.2", 574, 23.5e4)])
def test_a_brace_must_be_strong_enough_for_the_restraint_forces(section, area, inertia):
    """Each 3 m strut alone carries the pushes on two girders, of 1 % of the flange force or a third of 2.5 %.

    Where neighbours are pushed opposite ways, the girders' own bending takes a little of the 1 %.
    """
    doc = girders(w=12)
    for i in (1, 2, 3):
        doc["nodes"][f"W{i}"], doc["supports"][f"W{i}"] = [3 * i, 6, 0], "pinned"
        add(doc, f"strut{i}", [f"R{i}", f"W{i}"], section, type="bar")
    euler = pi**2 * 205000 * inertia / 3000**2
    resistance = 1 / (1 / euler + 1 / (0.85 * 355 * area))
    checked = Checked(doc)
    assert resistance / 0.02 < checked.used("F_held", LTB, "L") < resistance / (2 * 0.025 / 3)
    assert (length(doc) == approx(3)) == (resistance / 0.02 > checked.used("Ff", LTB, "L"))
