"""An algorithm drawn as a tree, growing to the right so that long names fit."""

from __future__ import annotations

from collections import deque

from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from primitives.table import Type
from primitives.text.printer import format_number, operands
from primitives.tree import Node, Path
from synth.reporting import canvas

# In points.
_FONT, _LETTER, _PADDING, _GAP, _ROW, _BOX = 9, 5.45, 5, 16, 19, 15
_MOST_NODES, _MOST_WIDTH = 110, 640
_FILLS = {
    Type.CHOICE: "#cfe5f3",
    Type.SOLVER: "#cfe5f3",
    Type.FILTER: "#cdeee3",
    Type.ACTION: "#fbe3c0",
}
_NUMBER_FILL = "#f3f4f6"


def _label(part: Node) -> str:
    if not part.is_constant:
        return canvas.shortened(part.name, 30)
    return format_number(part.value) if part.value.is_integer() else f"{part.value:.4g}"


def _width(label: str) -> float:
    return _LETTER * len(label) + 2 * _PADDING


def _opened(tree: Node) -> set[Path]:
    """The places whose arguments are drawn: from the root outwards, while there is room."""
    opened: set[Path] = set()
    queue: deque[tuple[Path, Node, float]] = deque([((), tree, 0.0)])
    count = 1
    while queue:
        path, part, left = queue.popleft()
        args, right = operands(part), left + _width(_label(part)) + _GAP
        if count + len(args) <= _MOST_NODES and right < _MOST_WIDTH:
            opened.add(path)
            count += len(args)
            queue.extend(((*path, index), arg, right) for index, arg in enumerate(args))
    return opened


def tree_plot(tree: Node) -> canvas.Plot:
    opened = _opened(tree)
    figure = Figure()
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    edges: list[list[tuple[float, float]]] = []
    rows, widest, is_whole = 0, 0.0, True

    def place(part: Node, path: Path, left: float) -> float:
        nonlocal rows, widest, is_whole
        label, args = _label(part), operands(part)
        if args and path not in opened:
            label, args, is_whole = f"{label} … {part.size:,} nodes", [], False
        right = left + _width(label)
        heights = [place(arg, (*path, index), right + _GAP) for index, arg in enumerate(args)]
        y = (heights[0] + heights[-1]) / 2 if heights else _ROW * (rows + 0.5)
        rows, widest, fork = rows + (not heights), max(widest, right), right + _GAP / 2
        edges.extend([(right, y), (fork, y), (fork, to), (right + _GAP, to)] for to in heights)
        fill = _FILLS.get(part.type, _NUMBER_FILL)
        shape = f"round,pad=0,rounding_size={_BOX / 2 if fill == _NUMBER_FILL else 2}"
        corner = (left, y - _BOX / 2)
        axes.add_artist(
            FancyBboxPatch(corner, right - left, _BOX, shape, fc=fill, ec=canvas.GREY, lw=0.5)
        )
        axes.text((left + right) / 2, y + 3, label, ha="center", family="monospace", size=_FONT)
        return y

    place(tree, (), 1.0)
    axes.add_collection(LineCollection(edges, colors=canvas.GREY, linewidths=0.7))
    axes.set(xlim=(0, widest + 1), ylim=(_ROW * rows, 0))
    figure.set_size_inches((widest + 1) / 72, _ROW * rows / 72)
    caption = (
        "Arguments read from top to bottom. Choices are blue, filters green, actions orange; "
        "numbers and conditions have round ends. Constants are rounded here."
    )
    if not is_whole:
        caption += f" Of its {tree.size:,} nodes, those far from the root are folded."
    return canvas.finished(figure, "tree", "The tree", caption)
