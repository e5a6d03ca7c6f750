"""Random settings of an algorithm's parameters."""

import math


def random_value(parameter, rng):
    span = parameter.span
    if span is None:
        return rng.choice(parameter.options)
    if span.integer:
        return rng.randint(int(span.low), int(span.high))
    if span.log:
        return math.exp(rng.uniform(math.log(span.low), math.log(span.high)))
    return rng.uniform(span.low, span.high)


def configured(algorithm, rng, **fixed):
    drawn = {name: random_value(p, rng) for name, p in algorithm.program.parameters.items()}
    return algorithm.with_values({**drawn, **fixed})
