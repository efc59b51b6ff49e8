"""Values of BS 5950 that are a matter of judgement or could not be confirmed. `[design.rules]` overrides them."""

from dataclasses import dataclass
from typing import Any

from steelopt.model.problem import Problem


@dataclass(frozen=True)
class Rules:
    clad: bool = True  # cladding stiffens the frame and the analysis ignores it
    notional_fraction: float = 0.005  # of the factored dead and imposed load
    notional_dead_fraction: float = 0.01  # of the factored dead load: least wind (2000), least notional force (1990)
    elastic_beams: bool = True  # beams that steady the columns of a sway frame must not yield
    effective_plastic_moduli: bool = True  # of class 3 I sections and CHS; 4.2.5.2 also allows Z
    fixed_base_k: float = 0.5  # Annex E distribution factors, from 0 to 1
    pinned_base_k: float = 1.0
    slab_beam_non_sway: float = 1.0  # Table E.1 multipliers of a beam's I/L
    slab_beam_sway: float = 1.0
    loaded_beam_non_sway: float = 0.75
    loaded_beam_sway: float = 1.0
    unloaded_beam_non_sway: float = 0.5
    unloaded_beam_sway: float = 1.5
    torsion_fraction: float = 0.1  # torsional shear stress above this share of 0.6 py is out of scope
    n_uniform_1990: float = 0.94  # slenderness correction of a simple span
    n_central_1990: float = 0.86
    shear_buckling_1990: float = 63.0  # d/t limit, in epsilon
    web_class_3_slope_1990: float = 1.5  # the multiplier of R in 120 epsilon / (1 + 1.5 R)
    chs_class_1_1990: float = 40.0  # D/t limits, in epsilon squared
    chs_class_2_1990: float = 57.0
    chs_class_3_1990: float = 80.0


def rules_of(problem: Problem) -> Rules:
    overrides: dict[str, Any] = dict(problem.rules)
    return Rules(**overrides)
