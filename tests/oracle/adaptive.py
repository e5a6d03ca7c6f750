"""Values that follow the search, by replaying it. Their arguments have one value a step."""

import math

from tests.oracle.numbers import floored, total, within
from tests.oracle.search import means


def replay(s, *settings):
    """While the settings are being read after a flip, that step has not counted yet."""
    return zip(s.events("step"), *settings, strict=False)


def vw2_weights(s, smoothing):
    """Every variable's weights, from the first to the present one."""
    weights = {v: [0.0] for v in s.now.variables}
    for event, rate in replay(s, smoothing):
        if event.variable:
            own = weights[event.variable]
            own.append((1 - rate) * (own[-1] + 1) + rate * event.step)
    return weights


means("vw2w", 1, form="variable")(lambda s, v, smoothing: vw2_weights(s, smoothing)[v][-1])


@means("mean_vw2w", 1)
def mean_vw2_weight(s, smoothing):
    return total(own[-1] for own in vw2_weights(s, smoothing).values()) / len(s.now.variables)


@means("max_vw2w", 1)
def highest_vw2_weight(s, smoothing):
    return max(weight for own in vw2_weights(s, smoothing).values() for weight in own)


class Watch:
    """Hoos's tests for stagnation and progress, both against the latest adaptation."""

    def __init__(self, s, false_count):
        self.clauses, self.step, self.false_count = len(s.now.clauses), 0, false_count

    def adapted(self, event, theta, level, on_stagnation, on_progress):
        stagnates = event.step - self.step > theta * self.clauses
        if not stagnates and len(event.after.false) >= self.false_count:
            return level
        self.step, self.false_count = event.step, len(event.after.false)
        return on_stagnation if stagnates else on_progress


@means("adaptive_noise", 2)
def adaptive_noise(s, phis, thetas):
    noise, watch = 0.0, Watch(s, math.inf)
    for event, phi, theta in replay(s, phis, thetas):
        noise = watch.adapted(
            event, theta, noise, noise + (1 - noise) * phi, noise - noise * phi / 2
        )
    return noise


@means("walk_noise", 2)
def walk_noise(s, phis, thetas):
    percent, watch = 0.0, Watch(s, len(s.log[0].after.false))
    for event, phi, theta in replay(s, phis, thetas):
        if event.drawn:
            rise, fall = (floored(x + 1e-9) for x in ((100 - percent) * phi, percent * phi / 2))
            percent = watch.adapted(event, theta, percent, percent + rise, percent - fall)
    return percent / 100


@means("smoothing_rate", 2)
def smoothing_rate(s, starts, thetas):
    rate, watch = 0.0, Watch(s, len(s.log[0].after.false))
    lifted = {event.step for event in s.events("lift_weights")}
    for event, start, theta in replay(s, starts, thetas):
        rate = 0.0 if event.step in lifted else start if event.step == 1 else rate
        rate = watch.adapted(event, theta, rate, 0.1 * rate, rate + 0.2 * (1 - rate))
    return rate


@means("phase", 2)
def phase(s, firsts, growths):
    ends, length = [0], None
    for event, first, growth in replay(s, firsts, growths):
        length = first if len(ends) == 1 else length
        if event.step - ends[-1] >= length:
            ends.append(event.step)
            length *= growth
    return len(ends) - 1


@means("held_rand", 1, form="lazy")
def held_rand(s, node, index):
    return s.luck.unit(0, node, within(index(), 0, 2**40))
