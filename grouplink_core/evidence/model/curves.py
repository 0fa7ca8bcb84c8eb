"""The model: for each question, a base and a curve for each signal, which add up to log-odds."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from grouplink_core.config import Curve, Preset

BASE = "base"
"""The curve that belongs to no signal: its `missing` is what every score starts from."""

Floats = NDArray[np.float64]
Curves = Mapping[str, Curve]
Model = Mapping[str, Curves]
"""By question, such as `prefix`, and then by signal."""


def model_file(preset: Preset) -> Path:
    return Path(__file__).with_name(f"{preset}.toml")


@cache
def shipped_model(preset: Preset) -> Model:
    text = model_file(preset).read_text("utf-8")
    return {
        question: {signal: Curve.model_construct(**curve) for signal, curve in curves.items()}
        for question, curves in tomllib.loads(text).items()
    }


def model_text(model: Model) -> str:
    lines = [
        "# Written by `make model`. Each section answers one question, in log-odds:",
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


def added(curve: Curve, values: Floats) -> Floats:
    """What a signal adds to the score at each of these values. NaN is a missing one."""
    if not curve.at:
        return np.full(len(values), curve.missing)
    return np.where(np.isnan(values), curve.missing, np.interp(values, curve.at, curve.adds))
