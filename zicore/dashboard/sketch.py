"""A small picture of a network's busiest nodes, by name, to tell one reading from another."""

import math
import re
from xml.sax.saxutils import escape

import numpy as np

from zicore.network import Network

_WIDTH, _HEIGHT = 330, 190
_ON_A_RING, _ON_A_SIDE = 14, 9
_LETTERS = 14
# These read on a light and on a dark page.
_INK, _NODES = "#858c96", ("#1a978f", "#c98a1b")

Place = tuple[float, float, str]
"""Where a node stands, and on which side of it its name does."""


def sketch(network: Network) -> str:
    """SVG: a ring of nodes, or two columns for the two sides."""
    places = _columns(network) if network.two_mode else _ring(network)
    source, target, count = network.linked
    shown = np.flatnonzero(np.isin(source, list(places)) & np.isin(target, list(places)))
    most = math.log1p(count[shown].max(initial=1))
    shapes = []
    for link in shown:
        (x1, y1, _), (x2, y2, _) = places[source[link]], places[target[link]]
        width = 0.4 + 1.8 * (math.log1p(count[link]) / most) ** 2 * (most > 1)
        shapes.append(
            f'<path d="M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}" stroke="{_INK}" '
            f'stroke-opacity=".55" stroke-width="{width + 0.3:.1f}"/>'
        )
    for node, (x, y, anchor) in places.items():
        colour = _NODES[network.two_mode and node >= network.space.first_side]
        shapes.append(
            f'<circle cx="{x:.0f}" cy="{y:.0f}" r="4" fill="{colour}"/>'
            f'<text x="{x + (8 if anchor == "start" else -8):.0f}" y="{y + 4:.0f}" '
            f'text-anchor="{anchor}">{_short(network.names[node])}</text>'
        )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" '
        f'font-family="sans-serif" font-size="11" fill="{_INK}">{"".join(shapes)}</svg>'
    )


def _busiest(network: Network, nodes: range, most: int) -> list[int]:
    """The ends of the strongest links, so that those shown are linked even in a large network."""
    source, target, count = network.linked
    degree = network.degree
    strongest = np.argsort(-(count * np.sqrt(degree[source] * degree[target])), kind="stable")[:500]
    ends = np.column_stack([source[strongest], target[strongest]]).ravel().tolist()
    return [node for node in dict.fromkeys(ends) if node in nodes][:most]


def _ring(network: Network) -> dict[int, Place]:
    nodes = _busiest(network, range(network.nodes), _ON_A_RING)
    angles = (2 * math.pi * (step + 0.5) / len(nodes) for step in range(len(nodes)))
    return {
        node: (
            _WIDTH / 2 + 66 * math.sin(angle),
            _HEIGHT / 2 - 84 * math.cos(angle),
            "start" if angle <= math.pi else "end",
        )
        for node, angle in zip(nodes, angles, strict=True)
    }


def _columns(network: Network) -> dict[int, Place]:
    first = network.space.first_side
    places = {}
    for side, x, anchor in (
        (range(first), 105, "end"),
        (range(first, network.nodes), 225, "start"),
    ):
        nodes = _busiest(network, side, _ON_A_SIDE)
        for step, node in enumerate(nodes):
            places[node] = (float(x), _HEIGHT * (step + 0.5) / len(nodes), anchor)
    return places


def _short(name: str) -> str:
    plain = re.sub("[\x00-\x1f\ufffe\uffff]", " ", name)
    return escape(plain if len(plain) <= _LETTERS else plain[: _LETTERS - 1] + "…")
