"""The compiled checks against the working and against themselves in other company; the proof against brute force."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

import steelopt
from steelopt.analysis.solver import SolverOptions, open_solver
from steelopt.evaluation.checker import Checker
from steelopt.input import from_document
from steelopt.simd.blocks import from_blocks, to_blocks
from tests.codes.models import beam_column, document, portal
from tests.eurocode.designs import design
from tests.search.claims import check_conditions, check_proofs
from tests.search.problems import BruteForce, solved
from tests.stability.frames import gable
from tests.stability.structures import structure
from tests.stability.test_routes import POSTS, RAFTERS, choosing, orders

CASES = pytest.mark.parametrize("case", [("UK", True), ("recommended", False)], ids=str)


@cache
def prepared(case):
    """A portal with a slab, a cantilever, a leaning column, a brace and a short, heavily loaded beam, of any shapes."""
    annex, plane = case
    places = {"A": (0, 0), "B": (0, 4), "C": (6, 4), "D": (6, 0), "E": (-1.5, 4), "F": (7, 4), "G": (7, 0)}
    members = {
        "left": ("AB", {"restraint_spacing": 1.5}),
        "right": ("DC", {"roll": 0 if plane else 30}),
        "overhang": ("EB", {"destabilising": True}),
        "beam": ("BC", {"purlin_spacing": 2.0, "destabilising": True}),
        "link": ("CF", {"pinned": "end"}),
        "prop": ("GF", {"type": "bar"}),
        "brace": ("AC", {"type": "bar"}),
    }
    gravity = {
        "self_weight": True,
        "distributed": [{"member": name, "wz": -25} for name in ("beam", "overhang")],
        "point": [{"member": "link", "at": 0.5, "fz": -500}],
        "nodal": [{"node": "B", "fz": -700}],
    }
    nodes = places if plane else {name: (x, 0, z) for name, (x, z) in places.items()}
    problem = document(nodes, {"A": "fixed", "D": "fixed", "G": "pinned"}, members, gravity)
    wind = {"member": "beam", "wz": 45} | ({} if plane else {"wy": 2})
    problem["loads"]["wind"] = {"kind": "wind", "distributed": [wind], "nodal": [{"node": "B", "fx": 60}]}
    problem["combinations"]["uplift"] = {"limit_state": "ultimate", "factors": {"load": 0.1, "wind": 1.5}}
    problem["groups"] = {name: {"catalogue": ["UB", "UC", "CHS", "CF-SHS", "RHS", "PFC"]} for name in members}
    problem["groups"]["brace"] = {"catalogue": ["EA", "UA", "Flat", "Round", "PFC"], "connection": {"welded": True}}
    checker = Checker(from_document(problem | {"design": design("S460", annex) | {"construction": "simple"}}))
    sizes = np.array([len(group.choices) for group in checker.problem.groups])
    designs = np.random.default_rng(5).integers(sizes // 3, sizes, (128, len(sizes)))
    return checker.code, designs, open_solver("mock", checker.structure, SolverOptions()).solve(designs)


def ratios(code, designs, response, by_combination=False):
    return from_blocks(code.ratios(to_blocks(designs), response, by_combination), len(designs))


@CASES
def test_a_design_has_the_same_ratios_whatever_shares_its_block(case):
    code, designs, response = prepared(case)
    together = ratios(code, designs, response)
    assert np.isfinite(together).all()
    assert np.array_equal(together, [ratios(code, designs[[i]], response.take([i]))[0] for i in range(len(designs))])
    assert np.array_equal(together[:, 0], ratios(code, designs, response, by_combination=True).max(axis=1))


@CASES
def test_the_working_gives_the_kernels_ratio_for_every_check(case):
    code, designs, response = prepared(case)
    table, classes, last = ratios(code, designs, response, by_combination=True), set(), len(code.combinations) - 1
    for index in range(24):
        work = code.workings(designs[index], response.take([index]))
        for combination in (3, last):
            for member, kernel in enumerate(table[index, combination].reshape(-1, code.checks_per_member)):
                worked = work(member, combination)
                found = [worked.working.findings.get(check) for check in range(len(kernel))]
                assert [each.ratio if each else 0.0 for each in found] == approx(kernel, rel=1e-8, abs=1e-12)
                classes.add(worked.section_class)
    assert classes == {1, 2, 3, 4}


@CASES
def test_a_force_that_is_not_a_number_fails(case):
    code, designs, response = prepared(case)
    for component in range(response.forces.shape[2]):
        spoilt = response.take([0])
        spoilt.forces[:, 0, component] = np.nan
        assert np.isnan(ratios(code, designs[:1], spoilt)).any()


@pytest.mark.parametrize(
    ("kind", "seed", "annex"),
    [("plane", 1, "UK"), ("space", 2, "recommended"), ("truss", 2, "recommended"), ("held", 0, "UK")],
)
def test_the_proof_agrees_with_brute_force(kind, seed, annex):
    truth = solved(kind, seed, annex)
    assert 0 < truth.passes.sum() < len(truth.passes)
    check_conditions(truth, tries=2)
    check_proofs(truth)


@pytest.mark.parametrize(
    ("doc", "sections", "annex"),
    [(portal(150.0), POSTS, "UK"), (gable(4.0, height=8.0), RAFTERS, "recommended")],
    ids=["sway", "gable"],
)
def test_the_proof_agrees_with_brute_force_at_second_order(doc, sections, annex):
    truth = BruteForce(choosing(doc | {"design": design(annex=annex)}, sections))
    assert truth.passes.any() and not truth.passes.all()
    check_conditions(truth, tries=2)
    result = steelopt.optimise(truth.problem, prove=True).to_dict()
    assert result["proved_optimal"] and result["mass"] == approx(truth.optimum) and 2 in orders(result)


@pytest.mark.parametrize("forces", [{"Fc": 1500.0}, {"Fc": -1500.0}, {"Mx": (300.0, 300.0)}, {"My": (40.0, 40.0)}])
def test_a_ceiling_parts_a_whole_catalogue_near_where_the_checks_do(forces):
    doc = beam_column(4, None, design=design(), le_ltb=0.1, le_major=2, le_minor=2, **forces)
    truth = BruteForce(from_document(doc | {"groups": {"m": {"catalogue": "UB"}}}))
    assert truth.passes.any()
    assert check_conditions(truth, tries=1)[1] >= 0.8 * (~truth.passes).sum() > 0  # it ignores class 4


@pytest.mark.parametrize("seed", [0, 1, 2, 4, 7, 9, 12, 14, 15, 17, 18, 23, 25])
def test_screening_leaves_every_members_worst_ratio_exactly_as_it_is(seed):
    problem = structure(seed + 29, "EN1993-1-1:2005", features=True)
    problem["loads"]["imposed"]["category"] = "B"
    del problem["combinations"]  # the generated ones are many, and alike
    checker = Checker(from_document(problem))
    sizes, random = np.array([len(group.choices) for group in checker.problem.groups]), np.random.default_rng(seed)
    # A block of like designs skips the most.
    designs = np.repeat(random.integers(sizes // 4, sizes, (60, len(sizes))), [8] * 50 + [1] * 10, axis=0)
    response = open_solver("mock", checker.structure, SolverOptions()).solve(designs)
    routed = checker.stability.route(designs, response)
    whole = checker.by_member(ratios(checker.code, designs, routed)[:, 0])
    assert np.array_equal(checker.first_order_ratios(designs, routed)[:, : whole.shape[1]], whole)
