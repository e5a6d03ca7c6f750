"""An export's text: the engine's kernels and the DIMACS scanner, inside a language's frame."""

import ast
import builtins
import inspect
import re
from collections.abc import Callable

import jinja2

from evaluators.codegen import to_c
from evaluators.codegen.kinds import signature
from evaluators.codegen.library import Library
from evaluators.codegen.linker import link
from evaluators.codegen.to_numba import python_number, to_numba
from evaluators.dimacs import scanner, streams
from evaluators.running import UNLIMITED, Status
from primitives.algorithm import Algorithm
from primitives.subset import DTYPES
from primitives.table import Engine
from synth import __version__
from synth.exporting import cdcl, local
from synth.exporting.parts import EnginePart
from synth.solver_output import LITERALS_PER_LINE, algorithm_line, printable

ENGINES: dict[Engine, Callable[[Algorithm, Library], EnginePart]] = {
    Engine.LOCAL: local.part,
    Engine.CDCL: cdcl.part,
}

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("synth.exporting"),
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)
_TEMPLATES.filters.update(
    c_comment=to_c.c_comment,
    c_constants=to_c.c_constants,
    c_element=to_c.ELEMENTS.__getitem__,
    c_name=to_c.c_name,
    c_number=to_c.c_number,
    c_string=to_c.c_string,
    c_variable=to_c.c_variable,
    python_number=python_number,
    python_string=ascii,
    to_c=to_c.to_c,
    to_numba=to_numba,
)


def render(algorithm: Algorithm, suffix: str) -> str:
    """`suffix` is "c" or "py"."""
    library = Library(_frame_names() if suffix == "py" else ())
    library.claim(scanner)
    part = ENGINES[algorithm.engine](algorithm, library)
    library.add(link(scanner.scan), "scan")
    functions = [function for section in library.sections for function in section.functions]
    return _TEMPLATES.get_template(f"frame.{suffix}.j2").render(
        version=__version__,
        label=printable(algorithm.label),
        algorithm_line=algorithm_line(algorithm.label),
        text=[printable(line).rstrip() for line in algorithm.text.splitlines()],
        engine_template=f"{part.name}.{suffix}.j2",
        engine=part.context,
        sections=library.sections,
        signatures={function.name: signature(function) for function in functions},
        scanner=scanner,
        streams=streams,
        streams_source=_streams_source(),
        dtypes=DTYPES,
        statuses=list(Status),
        unlimited=UNLIMITED,
        literals_per_line=LITERALS_PER_LINE,
    )


def _streams_source() -> str:
    """The module that unpacks and decodes files, without its import of `InputError`."""
    source = inspect.getsource(streams)
    module = ast.parse(source)
    lines = source.splitlines()[module.body[0].end_lineno :]
    kept = "\n".join(line for line in lines if not line.startswith("from primitives"))
    return re.sub(r"\n{3}(?=[A-Z])", "\n\n", kept).strip()


def _frame_names() -> set[str]:
    """What the Python frame defines, which a kernel function must not replace."""
    assert _TEMPLATES.loader is not None
    names = _TEMPLATES.list_templates(filter_func=lambda name: name.endswith(".py.j2"))
    texts = [_TEMPLATES.loader.get_source(_TEMPLATES, name)[0] for name in names]
    definition = r"^(?:def |class )?(\w+)(?: =|[(:])|^(?:from \S+ )?import (.*)"
    found = re.findall(definition, "\n".join([*texts, _streams_source()]), re.MULTILINE)
    return {*dir(builtins), *re.findall(r"\w+", " ".join(map(" ".join, found)))}
