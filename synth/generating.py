"""Random and structured instances, from Python."""

from evaluators.formula import Formula
from evaluators.generators.sampling import Sample


def generate(
    family: str,
    *,
    count: int = 1,
    seed: int = 0,
    satisfiable: bool = False,
    **options: float | None,
) -> list[Formula]:
    """`count` distinct formulas of a family: those that `synth generate` writes for this seed.

    The options are the family's flags, as in `generate("ksat", variables=100, ratio=4.2)`.
    With `satisfiable`, a complete solver discards the formulas that have no model.
    """
    return list(Sample(family, options, count, seed, satisfiable))
