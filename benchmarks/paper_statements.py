"""The figures behind docs/paper.md, from the four studies' folders.

    python benchmarks/paper_statements.py FOLDER

FOLDER holds a folder of each study's name. A difference is taken instance by instance, and
given with its 95% margin.
"""

import csv
import sys
from collections import defaultdict
from pathlib import Path
from statistics import fmean

from solver.studies.statistics import Estimate, estimate


class Rows:
    def __init__(self, study: str, **fixed: object) -> None:
        text = Path(sys.argv[1], study, "results.csv").read_text(encoding="utf-8-sig")
        self.all, self._fixed = list(csv.DictReader(text.splitlines())), fixed

    def where(self, **values: object) -> list[dict[str, str]]:
        wanted = {key: str(value) for key, value in (self._fixed | values).items()}
        return [row for row in self.all if wanted.items() <= row.items()]

    def by_instance(self, y: str, **values: object) -> list[float]:
        groups = defaultdict(list)
        for row in self.where(**values):
            groups[row["instance"]].append(float(row[y]))
        return [fmean(groups[instance]) for instance in sorted(groups)]

    def mean(self, y: str, **values: object) -> Estimate:
        return estimate(self.by_instance(y, **values))

    def change(self, y: str, before: dict[str, object], after: dict[str, object]) -> Estimate:
        pairs = zip(self.by_instance(y, **before), self.by_instance(y, **after), strict=True)
        return estimate(new - old for old, new in pairs)


def one_driver() -> None:
    rows = Rows("cuts")
    for size in ({}, *({"requests": n} for n in range(5, 10))):
        without, cut = (rows.where(cuts=cuts, **size) for cuts in (False, True))
        times = [
            (float(a["seconds"]), float(b["seconds"])) for a, b in zip(without, cut, strict=True)
        ]
        saved = estimate(a - b for a, b in times)
        print(f"cuts {size}: {fmean(a for a, _ in times):.2f} s without; they save {saved:.2f}")
        print(f"  faster on {sum(b < a for a, b in times)} of {len(times)}")
    print("seconds by alpha:", *(f"{rows.mean('seconds', alpha=a):.2f}" for a in (1.5, 2, 2.5, 3)))
    rows = Rows("tabu-quality")
    for method in ("tabu", "search"):
        own = rows.where(method=method)
        misses = [(row["more_taxis"], row["ratio"][:5]) for row in own if row["optimal"] == "0"]
        ratio, seconds = (fmean(float(row[key]) for row in own) for key in ("ratio", "seconds"))
        print(f"{method}: ratio {ratio:.4f}, {seconds:.2f} s; misses (more taxis, ratio): {misses}")


def objectives(method: str) -> None:
    rows = Rows("objectives", method=method, objective="congestion")
    for y in ("cost_per_request", "distance_costs_more"):
        print(
            y,
            f"{rows.mean(y):.1f}; by alpha:",
            *(f"{rows.mean(y, alpha=a):.1f};" for a in (1.5, 2, 2.5, 3)),
        )
        print(f"  alpha 1.5 to 3: {rows.change(y, {'alpha': 1.5}, {'alpha': 3}):.1f}")
        print(f"  10 to 20 drivers: {rows.change(y, {'drivers': 10}, {'drivers': 20}):.1f}")
    taxis = [int(row["unserved"]) for row in rows.where()]
    print(f"runs with a taxi: {sum(map(bool, taxis))} of {len(taxis)}; at most {max(taxis)}")


def hov_savings(method: str) -> None:
    rows = Rows("hov-savings", method=method)
    for y, form in (
        ("distance_ratio", ".3f"),
        ("ride_time_ratio", ".3f"),
        ("cost_per_request", ".1f"),
        ("km", ".0f"),
        ("distance_ratio_variance", ".3f"),
    ):
        print(y, f"no HOV: {rows.mean(y, hov_people=''):{form}}")
        for people in (2, 3, 4):
            at = {saving: {"hov_people": people, "saving": saving} for saving in range(10, 100, 10)}
            print(
                f"  HOV{people}:", *(f"{rows.mean(y, **each).mean:{form}}" for each in at.values())
            )
            changes = (
                f"{a}-{b}: {rows.change(y, at[a], at[b]):{form}}"
                for a, b in ((10, 90), (10, 60), (60, 90), (80, 90))
            )
            print("     ", *changes, sep="  ")
        two, three = ({"hov_people": people, "saving": 90} for people in (2, 3))
        print(f"  at 90%, HOV3: {rows.mean(y, **three):{form}}")
        print(f"  at 90%, HOV3 less HOV2: {rows.change(y, two, three):{form}}")


if __name__ == "__main__":
    for study in ("cuts", "tabu-quality", "objectives", "hov-savings"):
        runs = Rows(study).all
        print(study, len(runs), "runs;", len(Rows(study).where(hit_time_limit=True)), "hit a limit")
    one_driver()
    for each in ("tabu", "search"):
        print("\n==", each)
        objectives(each)
        hov_savings(each)
