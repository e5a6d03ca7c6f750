"""Graph colouring on small-world graphs and on flat graphs."""

import itertools
import math

import numpy as np

from evaluators.formula import Formula
from evaluators.generators.limits import MAX_LISTED_LITERALS, check_size
from evaluators.generators.satisfiable import Symmetric
from primitives.errors import InputError

Edge = tuple[int, int]
_SWAPS_AN_EDGE = 10


def small_world(
    rng: np.random.Generator, vertices: int, neighbours: int, rewiring: float, colours: int
) -> Formula:
    if neighbours % 2 or neighbours >= vertices:
        raise InputError(
            f"neighbours must be even and less than vertices ({vertices}), not {neighbours}"
        )
    _check_size(vertices, vertices * neighbours // 2, colours)
    edges = small_world_graph(rng, vertices, neighbours, rewiring)
    formula = encode(vertices, edges, colours)
    # Colours are interchangeable, so those of one clique can be chosen freely.
    clique = max((_clique_from(first, edges, colours) for first in range(vertices)), key=len)
    chosen = tuple(vertex * colours + colour + 1 for colour, vertex in enumerate(clique))
    return Symmetric(formula.variables, formula.literals, assumable=chosen)


def flat(
    rng: np.random.Generator, vertices: int, colours: int, edges: int | None = None
) -> Formula:
    if colours > vertices:
        raise InputError(f"{colours} colours need at least as many vertices, not {vertices}")
    sizes = [len(range(colour, vertices, colours)) for colour in range(colours)]
    most = sum(left * right for left, right in itertools.combinations(sizes, 2))
    if edges is None:
        # The asymptotic threshold degree, with the offset that gives SATLIB's 479 edges at 200.
        degree = (2 * colours - 1) * math.log(colours) - 0.7
        edges = min(round(vertices * degree / 2), most)
    if edges > most:
        raise InputError(
            f"{vertices} vertices in {colours} colours have at most {most} edges, not {edges}"
        )
    _check_size(vertices, edges, colours)
    classes = [part.tolist() for part in np.array_split(rng.permutation(vertices), colours)]
    return encode(vertices, flat_graph(rng, classes, edges), colours)


def small_world_graph(
    rng: np.random.Generator, vertices: int, neighbours: int, rewiring: float
) -> set[Edge]:
    """A ring lattice morphed towards a random graph with as many edges."""
    ring = [
        _edge(vertex, (vertex + distance) % vertices)
        for vertex in range(vertices)
        for distance in range(1, neighbours // 2 + 1)
    ]
    edges = set(itertools.compress(ring, rng.random(len(ring)) >= rewiring))
    while len(edges) < len(ring):
        ends = rng.integers(vertices, size=(len(ring) - len(edges), 2)).tolist()
        edges.update(_edge(left, right) for left, right in ends if left != right)
    return edges


def flat_graph(rng: np.random.Generator, classes: list[list[int]], edges: int) -> set[Edge]:
    """Edges spread evenly over the pairs of classes, and within a pair over its vertices."""
    # Small pairs come first, so that what they have no room for falls to the larger ones.
    pairs = sorted(itertools.combinations(classes, 2), key=lambda pair: len(pair[0]) * len(pair[1]))
    graph: set[Edge] = set()
    for done, (left, right) in enumerate(pairs):
        share = min((edges - len(graph)) // (len(pairs) - done), len(left) * len(right))
        graph |= _even_bipartite(
            rng, rng.permutation(left).tolist(), rng.permutation(right).tolist(), share
        )
    return graph


def encode(vertices: int, edges: set[Edge], colours: int) -> Formula:
    """Variable `vertex * colours + colour + 1` says that the vertex has that colour."""
    variables = np.arange(1, vertices * colours + 1).reshape(vertices, colours).tolist()
    clauses = []
    for choices in variables:
        clauses += [[-first, -second] for first, second in itertools.combinations(choices, 2)]
        clauses.append(choices)
    for left, right in sorted(edges):
        clauses += [[-a, -b] for a, b in zip(variables[left], variables[right], strict=True)]
    return Formula.from_clauses(clauses, vertices * colours)


def _even_bipartite(
    rng: np.random.Generator, left: list[int], right: list[int], count: int
) -> set[Edge]:
    """Deals the edges round both sides, then mixes them by swaps that keep every degree."""
    period = math.lcm(len(left), len(right))
    edges = [(left[i % len(left)], right[(i + i // period) % len(right)]) for i in range(count)]
    present = set(edges)
    for _ in range(_SWAPS_AN_EDGE):
        for first, second in enumerate(rng.permutation(count).tolist()):
            (a, b), (c, d) = edges[first], edges[second]
            if (a, d) not in present and (c, b) not in present:
                present ^= {(a, b), (c, d), (a, d), (c, b)}
                edges[first], edges[second] = (a, d), (c, b)
    return {_edge(*edge) for edge in edges}


def _clique_from(first: int, edges: set[Edge], most: int) -> range:
    """The longest run of consecutive vertices that are all adjacent, up to `most` of them."""
    end = first + 1
    while end - first < most and all((vertex, end) in edges for vertex in range(first, end)):
        end += 1
    return range(first, end)


def _edge(left: int, right: int) -> Edge:
    return min(left, right), max(left, right)


def _check_size(vertices: int, edges: int, colours: int) -> None:
    binary = vertices * math.comb(colours, 2) + edges * colours
    check_size(3 * binary + vertices * (colours + 1), MAX_LISTED_LITERALS)
