"""What an export of a CDCL algorithm holds: one search, and memory that grows."""

from evaluators.cdcl import memory
from evaluators.cdcl.frame import counter_place
from evaluators.cdcl.generator import generate
from evaluators.cdcl.plan import plan_for
from evaluators.codegen.kinds import signature
from evaluators.codegen.library import Library
from evaluators.running import SLICE_WORK
from primitives.algorithm import Algorithm
from primitives.cdcl import core
from synth.exporting.local import Memory
from synth.exporting.parts import EnginePart


def part(algorithm: Algorithm, library: Library) -> EnginePart:
    plan = plan_for(algorithm.tree)
    kernel = generate(plan, for_export=True)
    parameters = list(signature(library.add(kernel.module, "search")).parameters)
    buffers = [
        Memory(name, buffer.kind, str(buffer.size))
        for name, buffer in kernel.buffers.items()
        if name in parameters
    ]
    return EnginePart(
        "cdcl",
        {
            "parameters": parameters,
            "buffers": buffers,
            "constants": [constant.value for constant in plan.constants],
            "knobs": len(plan.knobs),
            "counter": counter_place,
            "memory": memory,
            "verdicts": core,
            "slice_work": SLICE_WORK,
        },
    )
