"""The instance families of results/."""

from pathlib import Path

import synth
from evaluators.instances import load_instances

Formulas = list[synth.Formula]

PUBLIC = ("uf100", "uf250", "k5", "flat200", "sw100", "swv")
GENERATED = ("quasigroup", "hidden-solution", "factoring", "binary-search")


def train_and_test(name: str, public: Path) -> tuple[Formulas, Formulas]:
    if name in GENERATED:
        formulas = synth.generate(name, count=60, satisfiable=True)
        return formulas[::2], formulas[1::2]
    return load_instances([public / name / "train"]), load_instances([public / name / "test"])


def spread(formulas: Formulas, count: int) -> Formulas:
    """About `count` of them, from all parts of the list."""
    return formulas[:: max(1, len(formulas) // count)]
