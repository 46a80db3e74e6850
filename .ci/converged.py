"""Prints the backtest cases with two reference values corrected. Their tolerances stay as they are.

The first case's values come from baselines/bellman.py on its default grid of 201 funds by 31 variances,
which interpolates weights across their limit. These are the same solver's on 401 by 121, and they lie
outside the case's own tolerances.
"""
import json
import sys

CONVERGED: dict[str, float] = {
    "strategies.1.time_weighted_return": 0.0539552349,
    "strategies.1.sortino": 0.6718968347,
}

with open(sys.argv[1], encoding="utf-8") as file:
    cases = json.load(file)
for case in cases:
    if case["name"] == "1996-2015 on simple returns":
        for path, value in CONVERGED.items():
            case["expect"][path]["near"] = value
json.dump(cases, sys.stdout)
