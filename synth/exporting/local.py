"""What an export of a local search holds: the layout, and one search for each shape."""

from typing import NamedTuple

from evaluators.codegen.kinds import signature
from evaluators.codegen.library import Library
from evaluators.codegen.linker import link
from evaluators.kernels import layout
from evaluators.kernels.frame import COUNTERS
from evaluators.kernels.generator import constant_arguments, generate
from evaluators.kernels.plan import Plan, plan_for
from primitives.algorithm import Algorithm
from primitives.code import comment
from primitives.search.formula import FORMULA
from synth.exporting.parts import EnginePart


class Memory(NamedTuple):
    """`size` is an expression of the formula's dimensions that C and Python both read."""

    name: str
    kind: str
    size: str


class Variant(NamedTuple):
    """The search for one shape. `parameters` are controls, the formula's parts and `buffers`."""

    entry: str
    parameters: list[str]
    buffers: list[Memory]


def part(algorithm: Algorithm, library: Library) -> EnginePart:
    plan = plan_for(algorithm.tree)
    library.claim(layout)
    variants = [_variant(plan, shape, library) for shape in layout.SHAPES]
    indexing = library.add(link(layout.lay_out), "lay_out")
    return EnginePart(
        "local",
        {
            "variants": variants,
            "constants": [(value, _names(algorithm, value)) for value in constant_arguments(plan)],
            "counters": COUNTERS,
            "layout": layout,
            "layout_parameters": list(signature(indexing).parameters),
            "formula_arrays": [Memory(a.name, a.kind, str(a.size)) for a in FORMULA.arrays],
        },
    )


def _variant(plan: Plan, shape: layout.Shape, library: Library) -> Variant:
    kernel = generate(plan, shape, for_export=True)
    entry = library.add(kernel.module, f"search_{shape.name}")
    if shape is layout.SHAPES[0]:
        heading = f"The search, for {shape.help}. Read this one: the others take the same steps."
    else:
        heading = f"The same search, specialised for {shape.help}."
    entry.body.insert(0, comment(heading))
    parameters = list(signature(entry).parameters)
    buffers = [
        Memory(name, buffer.kind, str(plan.slots * buffer.size if buffer.per_slot else buffer.size))
        for name, buffer in kernel.buffers.items()
        if name in parameters
    ]
    return Variant(entry.name, parameters, buffers)


def _names(algorithm: Algorithm, constant: float) -> str:
    """The parameters that have this value."""
    return ", ".join(name for name, value in algorithm.values.items() if value == constant)
