"""What all plots share: the style, the axes, and the way into a page and into files."""

from __future__ import annotations

import contextlib
import io
import math
import re
import warnings
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import matplotlib.style
import numpy as np
from markupsafe import Markup
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from numpy.typing import ArrayLike

from synth.solver_output import printable

PLOT_NAMES = (
    "tree", "ablation", "progress", "pareto", "run-lengths", "run-lengths-one", "cactus", "scatter",
)  # fmt: skip
# Without dates, so that one folder always gives the same files.
FORMATS: dict[str, dict[str, None]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": {"CreationDate": None},
}
# Okabe and Ito's palette for colour-blind readers, without its yellow, which is faint on white.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
BLUE, RED = COLOURS[:2]
INK, GREY, FAINT = "#1c2128", "#667079", "#c3c9cf"
WIDTH, HEIGHT = 4.6, 3.3
_STYLE = {
    "font.size": 9,
    "text.parse_math": False,
    "text.color": INK,
    "mathtext.fontset": "stix",
    "svg.fonttype": "none",
    "svg.hashsalt": "synth",
    "pdf.fonttype": 42,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e9ecef",
    "legend.frameon": False,
    "legend.fontsize": 8.5,
}
_UNITS = {"seconds": "CPU seconds", "work": "units of work"}


class Plot(NamedTuple):
    name: str
    title: str
    caption: str
    svg: Markup
    files: dict[str, bytes]


@contextlib.contextmanager
def house_style() -> Iterator[None]:
    """Whatever the user's own matplotlib settings are; they are back afterwards."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # In the page and in SVG, the viewer's fonts supply the letters that ours lack.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def shortened(text: str, most: int) -> str:
    """On one line, without its middle if it is too long."""
    text, half = printable(text), (most - 1) // 2
    return text if len(text) <= most else f"{text[: most - 1 - half]}…{text[-half:]}"


def compact(value: float) -> str:
    """Three significant digits, as in 0.25, 12.5k and 3M."""
    value = float(f"{value:.3g}")
    for size, suffix in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
        if size <= value < 1e15:
            return f"{value / size:g}{suffix}"
    return f"{value:g}"


def axis_unit(unit: str) -> str:
    return _UNITS.get(unit, unit)


def new_axes(x_label: str, y_label: str, width: float = WIDTH, height: float = HEIGHT) -> Axes:
    axes = Figure((width, height), layout="constrained").add_subplot()
    axes.set(xlabel=x_label, ylabel=y_label)
    return axes


def cost_scale(axes: Axes, which: Literal["x", "y"], costs: ArrayLike, room: float = 1.3) -> None:
    """Logarithmic; if a cost is zero, linear below the least other one."""
    values = np.asarray(costs, np.float64)
    positive = values[np.isfinite(values) & (values > 0)]
    least, most = (positive.min(), positive.max()) if positive.size else (1.0, 1.0)
    axis = axes.xaxis if which == "x" else axes.yaxis
    low, high = least / room, most * room
    if (values == 0).any():
        linear = 10.0 ** math.floor(math.log10(least))
        getattr(axes, f"set_{which}scale")("symlog", linthresh=linear, linscale=0.6)
        low = -0.25 * linear
    else:
        axes.set(**{f"{which}scale": "log"})
        if high < 6 * low:
            axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        else:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
    axes.set(**{f"{which}lim": (low, high)})
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: compact(value)))


def add_legend(axes: Axes, entries: Sequence[tuple[Artist, str]]) -> None:
    """Below the axes, where it hides nothing; the figure grows to make room."""
    figure = axes.figure
    assert isinstance(figure, Figure)
    longest = max(len(label) for _, label in entries)
    columns = min(len(entries), 3 if longest <= 13 else 2 if longest <= 24 else 1)
    figure.set_figheight(figure.get_figheight() + 0.19 * math.ceil(len(entries) / columns))
    handles = [handle for handle, _ in entries]
    legend = figure.legend(handles, ["-"] * len(entries), loc="outside lower center", ncols=columns)
    # Some releases of matplotlib drop a label that starts with an underscore.
    for text, (_, label) in zip(legend.get_texts(), entries, strict=True):
        text.set_text(label)


def inline(svg: bytes, prefix: str) -> Markup:
    """matplotlib's SVG, in which all text is escaped, with ids that are unique in a page."""
    text = svg.decode()

    def renamed(tag: re.Match[str]) -> str:
        return re.sub(r'( id="|href="#|url\(#)', rf"\g<1>{prefix}-", tag[0])

    return Markup(re.sub(r"<[^>]*>", renamed, text[text.index("<svg") :]))


def finished(drawn: Axes | Figure, name: str, title: str, caption: str) -> Plot:
    figure, files = drawn.figure, {}
    assert name in PLOT_NAMES and isinstance(figure, Figure)
    for form, metadata in FORMATS.items():
        buffer = io.BytesIO()
        figure.savefig(buffer, format=form, metadata=metadata)
        files[form] = buffer.getvalue()
        # Laying out is half of the time, and once is enough.
        figure.set_layout_engine("none")
    return Plot(name, title, caption, inline(files["svg"], name), files)
