"""What `synth solve` and the exported solvers have in common. Cheap to import."""

DEFAULT_ALGORITHM = "adaptnovelty+"
PREPROCESSORS = ("units", "sp")
LANGUAGES = {"python": "py", "c": "c"}
LITERALS_PER_LINE = 10
_LONGEST_LABEL = 900


def printable(text: str) -> str:
    """The text on one line, without anything that a terminal or a compiler would act on."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def algorithm_line(label: str) -> str:
    cut = label if len(label) <= _LONGEST_LABEL else label[:_LONGEST_LABEL] + "..."
    return f"c algorithm {printable(cut)}"
