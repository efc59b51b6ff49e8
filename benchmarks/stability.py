"""Optimise generated structures, and judge each optimum by a large-displacement model in OpenSeesPy.

    python -m benchmarks.stability --count 1000 --write unsafe

tests/stability/judgement.py says what is unsafe. The exit code is 1 if any structure is unsafe or could not be tried.
"""

import argparse
import json
import time
import traceback
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from benchmarks.opensees_path import OpenSeesPath
from steelopt import InputError
from steelopt.input import from_document
from steelopt.input.writing import problem_text
from tests.stability.drawing import BS5950
from tests.stability.judgement import Verdict, judge
from tests.stability.optimum import Optimum, optimum
from tests.stability.structures import FAMILIES, family, structure

OUTCOMES = ("safe", "unsafe", "no design", "refused", "error")
NAMED = {each.__name__: each for each in FAMILIES}
OVERRATED = 1.05  # a reported critical factor this far above the judge's is listed


@dataclass(frozen=True)
class Trial:
    seed: int
    family: str
    outcome: str
    reason: str = ""
    optimum: Optimum | None = None
    verdict: Verdict | None = None
    rival: Verdict | None = None  # of the tests' own solver, if asked for
    seconds: tuple[float, float] = (0, 0)  # of processor time, to optimise and to judge

    def factors(self) -> Iterator[tuple[str, float, float]]:
        """Each combination's critical factor as reported and as judged, where joints move in the judge's mode."""
        if self.optimum and self.verdict:
            for name, finding in self.verdict.findings.items():
                if name in self.optimum.stability and finding.joints_move:
                    yield name, self.optimum.stability[name]["alpha_cr"] or np.inf, finding.frame_factor


def generate(seed: int, options: argparse.Namespace) -> dict:
    document = structure(seed, options.code, options.features, NAMED.get(options.family))
    if options.no_effective_moduli:
        document["design"]["rules"] = {"effective_plastic_moduli": False}
    return document


def attempt(seed: int, options: argparse.Namespace) -> Trial:
    document, start = generate(seed, options), time.process_time()
    named = seed, (options.family or family(seed).__name__).replace("_", " ")
    try:
        best = optimum(document, method=options.method)
        middle = time.process_time()
        if not best.passes:
            return Trial(*named, "no design", best.governing, seconds=(middle - start, 0))
        verdict = judge(document, best.design, OpenSeesPath)
        rival = judge(document, best.design) if options.cross_check else None
    except InputError as error:
        return Trial(*named, "refused", error.faults[0].split(".json: ")[-1])
    except Exception:  # one crash must not lose a long run; it is counted, and fails the run
        return Trial(*named, "error", traceback.format_exc(limit=-2))
    seconds = middle - start, time.process_time() - middle
    outcome = "unsafe" if verdict.faults else "safe"
    return Trial(*named, outcome, "; ".join(verdict.faults), best, verdict, rival, seconds)


def trials(options: argparse.Namespace) -> Iterator[Trial]:
    seeds = options.seeds or range(options.first, options.first + options.count)
    if options.processes == 1:
        yield from (attempt(seed, options) for seed in seeds)
        return
    with ProcessPoolExecutor(options.processes, get_context("spawn")) as pool:
        yield from pool.map(partial(attempt, options=options), seeds)


def write(trial: Trial, options: argparse.Namespace) -> None:
    """As a problem file whose present design is the optimum. One that steelopt refuses can only be JSON."""
    document = generate(trial.seed, options)
    for group, section in trial.optimum.design.items() if trial.optimum else ():
        document["groups"][group]["section"] = section
    try:
        text, suffix = problem_text(from_document(document)), "toml"
    except InputError:
        text, suffix = json.dumps(document, indent=1), "json"
    options.write.mkdir(parents=True, exist_ok=True)
    (options.write / f"{trial.family.replace(' ', '-')}-{trial.seed}.{suffix}").write_text(text, encoding="utf-8")


def quantiles(values: Sequence[float]) -> str:
    if not values:
        return "none"
    return " / ".join(f"{value:.2f}" for value in np.quantile(values, (0, 0.1, 0.5, 0.9, 1), method="nearest"))


def summarise(done: Sequence[Trial]) -> None:
    families = defaultdict(list)
    for trial in done:
        families[trial.family].append(trial)
    print("\nSpreads are the least, 10 %, median, 90 % and greatest. A design that collapses has no ratio.\n")
    print(f"| Family | {' | '.join(map(str.capitalize, OUTCOMES))} | Critical factor | Cross-section ratio |")
    print("|---" * (len(OUTCOMES) + 3) + "|")
    for name, members in (*sorted(families.items()), ("All", done)):
        counts, verdicts = Counter(t.outcome for t in members), [t.verdict for t in members if t.verdict]
        factors = quantiles([verdict.critical_factor for verdict in verdicts])
        ratios = quantiles([v.ratio for v in verdicts if not any(f.collapse for f in v.findings.values())])
        print(f"| {name} | {' | '.join(str(counts[outcome]) for outcome in OUTCOMES)} | {factors} | {ratios} |")
    compared = [reported / judged for trial in done for _, reported, judged in trial.factors()]
    print(f"\nalpha_cr over the judge's factor, in {len(compared)} combinations: {quantiles(compared)}")
    if pairs := [(trial.seed, trial.verdict, trial.rival) for trial in done if trial.verdict and trial.rival]:
        differing = [seed for seed, ours, rival in pairs if bool(ours.faults) != bool(rival.faults)]
        gap, seed = max((abs(ours.ratio - rival.ratio), seed) for seed, ours, rival in pairs)
        print(f"The tests' solver differs in {len(differing)} of {len(pairs)} verdicts {differing or ''}".strip())
        print(f"Its ratio differs by at most {gap:.4f}, at seed {seed}.")
    optimising, judging = np.sum([trial.seconds for trial in done], axis=0)
    print(f"Processor time: {optimising:.0f} s to optimise, with any compiling, and {judging:.0f} s to judge.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--seeds", type=int, nargs="+", help="these seeds, in place of --first and --count")
    parser.add_argument("--code", default=BS5950)
    parser.add_argument("--features", action="store_true", help="draw haunches, springs, temperature and the like too")
    parser.add_argument("--family", choices=NAMED, metavar="NAME", help="draw only this family, such as braced_deck")
    parser.add_argument("--no-effective-moduli", action="store_true", help="give BS 5950's class 3 sections Z")
    parser.add_argument("--method", help="the search method, if not the default")
    parser.add_argument("--cross-check", action="store_true", help="judge with the tests' numpy solver too")
    parser.add_argument("--processes", type=int, default=1)
    parser.add_argument("--write", type=Path, metavar="FOLDER", help="write each listed structure as a problem file")
    options = parser.parse_args()
    if min(options.count, options.processes) < 1:
        parser.error("--count and --processes must be at least 1")
    done = []
    for trial in trials(options):
        done.append(trial)
        lines = [] if trial.outcome == "safe" else [f"{trial.outcome}: {trial.reason}"]
        for name, reported, judged in trial.factors():
            if reported > OVERRATED * judged:
                lines.append(f"overrated: {name}: alpha_cr is {reported:.3g}, and the judge's {judged:.3g}")
        for line in lines:
            print(f"seed {trial.seed}, {trial.family}, {line}", flush=True)
        if lines and options.write:
            write(trial, options)
    summarise(done)
    return int(any(trial.outcome in ("unsafe", "error") for trial in done))


if __name__ == "__main__":
    raise SystemExit(main())
