"""Values that react to the progress of the search."""

from typing import Annotated

from primitives.search.core import false_count, step
from primitives.search.formula import clauses
from primitives.state import Size, State, spend
from primitives.table import Group, number_in

ADAPTIVE = Group("Adaptive values")
ONE_EACH = Size(constant=1)

NOISE = State("adaptive noise")
noise_level = NOISE.floats("noise_level", ONE_EACH, per_slot=True)
noise_step = NOISE.ints("noise_step", ONE_EACH, "Int64s", per_slot=True)
noise_false = NOISE.ints("noise_false", ONE_EACH, "Int64s", per_slot=True)

Phi = Annotated[float, number_in(0.02, 0.5, log=True)]
Theta = Annotated[float, number_in(0.01, 1, log=True)]


def adapt_noise(slot: int, phi: Phi, theta: Theta) -> None:
    spend(6)
    stagnates = step - noise_step[slot] > theta * clauses
    # The reference count is 0 only before the first step, when the noise cannot fall further.
    if stagnates or false_count < noise_false[slot] or noise_false[slot] == 0:
        level = noise_level[slot]
        noise_level[slot] = level + (1.0 - level) * phi if stagnates else level - level * phi * 0.5
        noise_step[slot] = step
        noise_false[slot] = false_count


@ADAPTIVE.primitive("adaptive_noise", update=adapt_noise, weight=2)
def adaptive_noise(slot: int) -> float:
    """Hoos's noise: 0 at first; moves a share phi towards 1 after theta * clauses steps without
    progress, and loses a share phi / 2 on progress."""
    return noise_level[slot]
