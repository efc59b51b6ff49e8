"""Worked calculations for single members, where the 2000 edition has no published figure."""

from math import cos, pi, sqrt

import pytest
from pytest import approx

from tests.codes.arithmetic import E, Mb, pb, pc, uv_lambda
from tests.codes.models import Checked, beam_column, span, udl

LTB, SECTION, MEMBER = "lateral-torsional buckling", "cross-section capacity", "member buckling"
S355 = {"grade": "S355"}


def central(P, length, **more):
    return {"point": [{"member": "m", "at": length / 2, "fz": -P}], **more}


def own_section(problem, tmp_path, web, flange, width=200, depth=600):
    path = tmp_path / "own.csv"
    text = f"section,type,depth,width,web,flange,root\nown,I,{depth},{width},{web},{flange},10\n"
    path.write_text(text, encoding="utf-8")
    problem["groups"]["m"] = {"catalogue": str(path), "section": "own"}
    return problem


@pytest.mark.parametrize(("share", "rho"), [(0.59, 0.0), (0.61, 0.22**2), (0.9, 0.8**2)])
def test_high_shear(share, rho):
    V = share * 0.6 * 275 * 8.5 * 453.4
    checked = Checked(span(1, central(2 * V / 1e3, 1)))
    Mc = 275 * (checked.section().Sx - rho * 8.5 * 453.4**2 / 4)
    assert checked.ratio("shear") == approx(share)
    assert checked.ratio("bending") == approx(V * 500 / Mc)
    assert checked.resistance("Mcx") == approx(Mc / 1e6)


def test_high_shear_at_the_ends_leaves_the_middle_alone():
    checked = Checked(span(2, udl(570)))
    assert checked.ratio("shear") > 0.89
    assert checked.ratio("bending") == approx(570 * 2**2 / 8 * 1e6 / (275 * checked.section().Sx))


def test_a_web_in_high_shear_cannot_also_carry_its_share_of_the_axial_force():
    V, F = 0.9 * 0.6 * 275 * 8.5 * 453.4, 1800e3
    checked = Checked(span(0.2, central(2 * V / 1e3, 0.2, nodal=[{"node": "B", "fx": F / 1e3}])))
    s, rho = checked.section(), 0.8**2
    expected = F / (275 * (s.A - rho * s.t * s.D)) + V * 100 / (275 * (s.Sx - rho * s.t * s.D**2 / 4))
    assert checked.ratio(SECTION) == approx(expected)
    assert not checked.passes


def test_shear_buckling_gives_the_moment_to_the_flanges(tmp_path):
    checked = Checked(own_section(span(1, central(600, 1)), tmp_path, web=6, flange=15))
    d = 600 - 2 * 15 - 2 * 10  # d/t = 91.7
    Vb = d * 6 * 0.9 * 165 / sqrt(165 / (1000 / (d / 6)) ** 2)
    assert checked.ratio("shear buckling") == approx(300e3 / Vb)
    assert checked.resistance("Mcx") == approx(275 * (checked.section().Sx - 6 * 600**2 / 4) / 1e6)


def test_minor_axis_shear_and_bending():
    checked = Checked(span(4, udl(10), section="UC 254x254x73", roll=90))
    s = checked.section()
    assert checked.ratio("minor-axis shear") == approx(20e3 / (0.6 * 275 * 0.9 * 2 * s.B * s.T))
    assert checked.ratio("minor-axis bending") == approx(20e6 / (1.2 * 275 * s.Zy))
    built_in = Checked(span(4, udl(10), ("fixed", "fixed"), "UC 254x254x73", roll=90))
    assert built_in.resistance("Mcy") == approx(1.5 * 275 * s.Zy / 1e6)


def test_a_class_3_section_can_be_given_its_elastic_modulus():
    checked = Checked(span(3, udl(10), section="UC 152x152x23", design={"rules": {"effective_plastic_moduli": False}}))
    assert checked.resistance("Mcx") == approx(275 * 164e3 / 1e6, rel=0.003)  # Z as published


def test_class_3_flange():
    checked = Checked(span(3, udl(10), section="UC 152x152x23"))
    s = checked.section()
    S_eff = s.Zx + (s.Sx - s.Zx) * (15 / (76.1 / 6.8) - 1) / 0.5
    assert checked.member()["class"] == 3
    assert checked.resistance("Mcx") == approx(275 * S_eff / 1e6)
    assert checked.resistance("Mb") == approx(pb(uv_lambda(s, 3000) * sqrt(S_eff / s.Sx)) * S_eff / 1e6)


def test_class_4_flange(tmp_path):
    checked = Checked(own_section(beam_column(4, None, 500, (50, 50)), tmp_path, 10, 10, width=400, depth=400))
    s = checked.section()
    A_eff, Mcx = s.A - 4 * (200 - 150) * 10, 275 * (15 / 20) ** 2 * s.Zx
    assert checked.member()["class"] == 4
    assert checked.resistance("Pcy") == approx(A_eff * pc(4000 / s.ry * sqrt(A_eff / s.A), "c") / 1e3)
    assert checked.ratio(SECTION) == approx(500e3 / (275 * A_eff) + 50e6 / Mcx)


@pytest.mark.parametrize(
    ("section", "py", "curves"),
    [
        ("UC 254x254x73", 275, ("b", "c")),
        ("UC 356x406x340", 255, ("bc", "cd")),  # T = 42.9
        ("UC 356x406x467", 255, ("c", "d")),  # T = 58
        ("UC 356x406x634", 245, ("c", "d")),
        ("CHS 168.3x6.3", 275, ("a", "a")),
        ("RHS 200x100x8", 275, ("a", "a")),
    ],
)
def test_strut_curves(section, py, curves):
    checked = Checked(beam_column(6, section, 100))
    s = checked.section()
    for symbol, r, mean_of in zip(("Pcx", "Pcy"), (s.rx, s.ry), curves, strict=True):
        strength = sum(pc(6000 / r, curve, py) for curve in mean_of) / len(mean_of)
        assert checked.resistance(symbol) == approx(s.A * strength / 1e3)


def test_thin_chs_is_class_3_in_bending_and_class_4_in_compression():
    bent, pushed = (Checked(beam_column(6, "CHS 508x6.3", Fc, (50, 50), design=S355)) for Fc in (0, 900))
    s, wall = bent.section(), 508 / 6.3 * 355 / 275
    A_eff, S_eff = s.A * sqrt(80 / wall), s.Zx + 1.485 * (sqrt(140 / wall) - 1) * (s.Sx - s.Zx)
    assert (bent.member()["class"], pushed.member()["class"]) == (3, 4)
    assert bent.resistance("Mcx") == bent.resistance("Mb") == approx(355 * S_eff / 1e6)
    assert pushed.resistance("Pcx") == approx(A_eff * pc(6000 / s.rx * sqrt(A_eff / s.A), "a", 355) / 1e3)


def test_slender_shs_loses_area_in_compression_only():
    pushed, pulled = (Checked(beam_column(3, "SHS 200x200x5", Fc, (5, 5), design=S355)) for Fc in (500, -500))
    s, limit = pushed.section(), 40 * sqrt(275 / 355)
    A_eff, Mc = s.A - 4 * 5**2 * (37 - limit), 355 * (limit / 37) ** 2 * s.Zx
    assert pushed.ratio(SECTION) == approx(500e3 / (355 * A_eff) + 5e6 / Mc)
    assert pulled.ratio(SECTION) == approx(500e3 / (355 * s.A) + 5e6 / Mc)


def test_rhs_shear_and_lateral_torsional_buckling():
    """B.2.6 is the elastic critical moment of a closed section, in other symbols."""
    checked = Checked(span(20, udl(1), section="RHS 300x100x8"))
    s = checked.section()
    Mcr = pi / 20000 * sqrt(E * s.Iy * E / 2.6 * s.J / ((1 - s.Iy / s.Ix) * (1 - s.J / (2.6 * s.Ix))))
    assert checked.used("lam_LT", LTB) == approx(sqrt(pi**2 * E * s.Sx / Mcr), rel=1e-3)
    assert checked.resistance("Mb") == approx(pb(checked.used("lam_LT", LTB)) * s.Sx / 1e6)
    assert checked.resistance("Pv") == approx(0.6 * 275 * s.A * 300 / 400 / 1e3)


@pytest.mark.parametrize(
    ("load", "keys", "M", "m_LT", "LE"),
    [
        (udl(20), {}, 90e6, 0.925, 6000),
        (central(60, 6), {}, 90e6, 0.85, 6000),
        (udl(20), {"destabilising": True}, 90e6, 1.0, 7200),
        (central(60, 6), {"restraint_spacing": 3}, 90e6, 0.6, 3000),
        (udl(-20), {"top_flange_restrained": True}, 90e6, 0.925, 6000),  # uplift compresses the free flange
    ],
)
def test_lateral_torsional_buckling(load, keys, M, m_LT, LE):
    checked = Checked(span(6, load, **keys))
    assert checked.ratio(LTB) == approx(m_LT * M / Mb(checked.section(), LE))


@pytest.mark.parametrize("keys", [{}, {"roll": 180}, {"nodes": ["B", "A"]}])
def test_a_slab_holds_the_sagging_part_only(keys):
    def under_slab(ends):
        problem = span(9, udl(30), ends, top_flange_restrained=True)
        problem["members"]["m"] |= keys
        return Checked(problem)

    assert under_slab(("pinned", ["uz"])).ratio(LTB) == 0
    propped = under_slab(("fixed", ["uz"]))
    M, quarters = 30 * 9**2 / 8, (0, 30 * 9**2 / 16, 30 * 9**2 / 16)
    m_LT = 0.2 + (0.15 * quarters[0] + 0.5 * quarters[1] + 0.15 * quarters[2]) / M
    assert propped.ratio(LTB) == approx(m_LT * M * 1e6 / Mb(propped.section(), 9000))


@pytest.mark.parametrize("Fc", [800, -800])
def test_reduced_plastic_moments(Fc):
    checked = Checked(beam_column(1, "UC 254x254x73", Fc, (120, 120), (30, 30)))
    s = checked.section()
    n = 800e3 / (275 * s.A)  # 0.31: the neutral axis is in a flange, for either moment
    Mrx = 275 * s.A**2 / (4 * s.B) * (2 * s.B * s.D / s.A - 1 + n) * (1 - n)
    Mry = min(275 * s.A**2 / (8 * s.T) * (4 * s.B * s.T / s.A - 1 + n) * (1 - n), 1.2 * 275 * s.Zy)
    assert checked.ratio(SECTION) == approx((120e6 / Mrx) ** 2 + 30e6 / Mry)


def test_reduced_plastic_moment_of_a_chs():
    checked = Checked(beam_column(1, "CHS 168.3x6.3", -400, (24, 24), (18, 18)))
    s = checked.section()
    Mr = 275 * s.Sx * cos(pi / 2 * 400e3 / (275 * s.A))
    assert checked.ratio(SECTION) == approx((30e6 / Mr) ** 2)


@pytest.mark.parametrize(
    ("Fc", "Mx", "beta_x", "My", "beta_y", "method"),
    [
        (1000, 60, 1, 10, 1, "4.8.3.3.1"),
        (300, 150, 0, 20, -0.5, "4.8.3.3.2"),
        (600, 200, -1, 0, 1, "4.8.3.3.2"),
        (0, 120, 1, 30, 1, "4.8.3.3.2"),  # biaxial bending, clause 4.9
    ],
)
def test_member_buckling(Fc, Mx, beta_x, My, beta_y, method):
    checked = Checked(beam_column(5, "UC 254x254x73", Fc, (Mx, beta_x * Mx), (My, beta_y * My), le_minor=4))
    s, Mx, My = checked.section(), Mx * 1e6, My * 1e6
    fx, fy = (Fc * 1e3 / (s.A * strength) for strength in (pc(5000 / s.rx, "b"), pc(4000 / s.ry, "c")))
    mx, my = ({1: 1.0, 0: 0.6, -0.5: 0.5, -1: 0.4}[beta] for beta in (beta_x, beta_y))
    lateral = {1: 1.0, 0: 0.6, -1: 0.44}[beta_x] * Mx / Mb(s, 5000)
    x, y = mx * Mx / (275 * s.Sx), my * My / (1.2 * 275 * s.Zy)
    simplified = max(max(fx, fy) + mx * Mx / (275 * s.Zx), fy + lateral) + my * My / (275 * s.Zy)
    exact = max(
        fx + x * (1 + 0.5 * fx) + 0.5 * y,
        fy + lateral + y * (1 + fy),
        x * (1 + 0.5 * fx) / (1 - fx) + y * (1 + fy) / (1 - fy),
    )
    assert checked.ratio(MEMBER) == approx(min(simplified, exact))
    assert checked.steps(MEMBER)[-1].clause == method


def test_an_overloaded_strut_is_not_saved_by_the_change_of_sign():
    checked = Checked(beam_column(5, "UC 254x254x73", 2400, (60, 60), (10, 10)))
    assert checked.ratio(MEMBER) > checked.ratio("compression about y-y") > checked.ratio("compression about x-x") > 1


def test_tension_does_not_relieve_lateral_torsional_buckling():
    checked = Checked(beam_column(6, "UB 457x191x67", -1000, (100, 100)))
    assert checked.ratio("tension") == approx(1000e3 / (275 * checked.section().A))
    assert checked.ratio(LTB) == approx(100e6 / Mb(checked.section(), 6000))
