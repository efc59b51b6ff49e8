"""The proof against brute force, with haunches, purlins, restraints that need anchorage, and nominal moments."""

import pytest

from steelopt.input import from_document
from tests.codes.models import document, udl
from tests.codes.test_anchorage import propped
from tests.search.claims import check_conditions, check_proofs
from tests.search.problems import BEAMS, POSTS, BruteForce

ROLLED = [name for name in BEAMS if name.startswith("U")]


def choosing(doc, **groups):
    """Each keyword is a new group: its choices, then its members."""
    for name, (choices, *members) in groups.items():
        doc["groups"][name] = {"sections": choices}
        for member in members:
            del doc["groups"][member]
            doc["members"][member]["group"] = name
    return doc


def haunched():
    nodes = {"A": (0, 0), "B": (0, 4), "C": (7, 4.8), "D": (14, 4), "E": (14, 0)}
    rafter = {"haunch": {"start": 1.5}, "purlin_spacing": 1.4, "restraints": [1.5, 4, 6.5]}
    members = {"c": ("AB", {"restraints": [2, 3.2]}), "d": ("ED", {"restraints": [2, 3.2]})}
    members |= {"m": ("BC", rafter), "n": ("DC", rafter | {"haunch": {"start": 3, "depth": 0.2}})}
    doc = document(nodes, {"A": "pinned", "E": "pinned"}, members, udl(8, "m", "n") | {"self_weight": True})
    return choosing(doc, posts=(POSTS[3:9], "c", "d"), left=(ROLLED, "m"), right=(ROLLED[1::2], "n"))


def cantilever():
    """The haunch carries more than the plain section's ceiling."""
    members = {"m": ("AB", {"haunch": {"start": 3}, "restraint_spacing": 0.5})}
    doc = document({"A": (0, 0), "B": (5, 0)}, {"A": "fixed"}, members, udl(25) | {"self_weight": True})
    return doc | {"groups": {"m": {"catalogue": "UB"}}}


def anchored():
    posts = ["CHS 60.3x3.2", "CHS 114.3x5", "CHS 168.3x5", "CHS 219.1x8", "UC 305x305x97"]
    girders = [*ROLLED[4:], "UB 457x191x67", "UB 610x229x125", "UC 305x305x118"]
    return choosing(
        propped((1, 2, 3), posts[0], 2, w=26), girders=(girders, "L", "R"), posts=(posts, "post1", "post2", "post3")
    )


def simple():
    nodes = {f"{line}{level}": (x, 3.5 * level) for line, x in (("A", 0), ("B", 6)) for level in range(3)}
    beam = {"pinned": ["start", "end"], "top_flange_restrained": True}
    members = {f"{line}-{level}": ([f"{line}{level - 1}", f"{line}{level}"], {}) for line in "AB" for level in (1, 2)}
    members |= {f"beam{level}": ([f"A{level}", f"B{level}"], beam) for level in (1, 2)}
    supports = {"A0": "pinned", "B0": "pinned", "B1": ["ux"], "B2": ["ux"]}
    doc = document(nodes, supports, members, udl(60, "beam1", "beam2"), design={"construction": "simple"})
    return choosing(doc, lower=(POSTS, "A-1", "B-1"), upper=(POSTS, "A-2", "B-2"), beams=(ROLLED[5:], "beam1", "beam2"))


@pytest.mark.parametrize("make", [haunched, cantilever, anchored, simple])
def test_the_proof_agrees_with_brute_force(make):
    truth = BruteForce(from_document(make()))
    assert truth.passes.any()
    assert not truth.passes.all()
    assert check_conditions(truth, tries=3)[1]
    check_proofs(truth)
