"""The model: for each question, a base and a curve for each signal, which add up to log-odds."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from itertools import pairwise

from grouplink_core.config import Curve

BASE = "base"
"""The curve that belongs to no signal: its `missing` is what every score starts from."""

Curves = Mapping[str, Curve]
Model = Mapping[str, Curves]
"""By question, such as `opening`, and then by signal."""


@cache
def shipped_model() -> Model:
    text = "".join(
        files("grouplink_core.evidence").joinpath(folder, "model.toml").read_text("utf-8")
        for folder in ("chances", "organisations")
    )
    return {
        question: {signal: Curve.model_construct(**curve) for signal, curve in curves.items()}
        for question, curves in tomllib.loads(text).items()
    }


def model_text(model: Model) -> str:
    lines = [
        "# Written by `python -m benchmarks.fit`. Each section answers one question, in log-odds:",
        "# its base, plus what each signal adds. A signal adds `adds` at the values `at`, in a",
        "# straight line between them and no more beyond, and `missing` where it has no value.",
    ]
    for question, curves in model.items():
        lines += ["", f'["{question}"]']
        lines += [
            f"{signal} = {{ at = {list(curve.at)}, adds = {list(curve.adds)},"
            f" missing = {curve.missing} }}"
            for signal, curve in curves.items()
        ]
    return "\n".join(lines) + "\n"


def term_sql(signal: str, curve: Curve) -> str:
    """What a signal's column adds to the score."""
    if not curve.at:
        return _number(curve.missing)
    points = list(zip(curve.at, curve.adds, strict=True))
    cases = [f"WHEN {signal} <= {_number(curve.at[0])} THEN {_number(curve.adds[0])}"]
    for (x0, y0), (x1, y1) in pairwise(points):
        slope = (y1 - y0) / (x1 - x0)
        line = f"{_number(y0 - slope * x0)} + {_number(slope)} * {signal}"
        cases.append(f"WHEN {signal} < {_number(x1)} THEN {line}")
    cases.append(f"WHEN {signal} IS NULL THEN {_number(curve.missing)}")
    return f"CASE {' '.join(cases)} ELSE {_number(curve.adds[-1])} END"


def _number(value: float) -> str:
    return f"{value:.9e}"  # an exponent makes it a DOUBLE, not a DECIMAL
