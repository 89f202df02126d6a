"""One figure of several panels, which share their axes and so zoom together."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from zicore.output.theme import Style, figure

_HEADING = 34  # pixels above each row


@dataclass(frozen=True)
class Panels:
    """`headings` has each panel's words and style, and `height` is one panel's, in pixels."""

    headings: Sequence[tuple[str, Style]]
    height: int
    narrow: bool = False
    """Whether they stand one below the other, as on a phone."""
    slim: bool = False
    """Whether four fit side by side."""

    @property
    def across(self) -> int:
        count = len(self.headings)
        if self.narrow:
            return 1
        return (4 if self.slim else 2) if count == 4 else min(count, 3)

    def axes(self, panel: int) -> dict[str, str]:
        """The arguments that put a trace in this panel."""
        return {"xaxis": f"x{_number(panel)}", "yaxis": f"y{_number(panel)}"}

    def refs(self, panel: int) -> dict[str, str]:
        """The same for a shape."""
        return {"xref": f"x{_number(panel)}", "yref": f"y{_number(panel)}"}

    def figure(
        self,
        traces: Sequence[Any],
        x: dict[str, Any],
        y: dict[str, Any],
        below: int,
        aspect: float | None = 1.0,
        between: int = 0,
        **layout: Any,
    ) -> Any:
        """`x` and `y` are every panel's axes, and `aspect` is a unit of y over a unit of x.

        `below` pixels stay free under the last row, and `between` under the others.
        """
        rows, gap = -(-len(self.headings) // self.across), 0.03
        step = self.height + _HEADING + between
        whole, width = rows * step - _HEADING - between, (1 + gap) / self.across
        bare = {"showgrid": False, "ticks": "", "zeroline": False, "constrain": "domain"}
        notes, upwards = [], {"constraintoward": "top"}
        for panel, (words, style) in enumerate(self.headings):
            row, column = divmod(panel, self.across)
            top, number = 1 - row * step / whole, _number(panel)
            across: dict[str, Any] = {
                "domain": [column * width, min((column + 1) * width - gap, 1)]
            }
            down: dict[str, Any] = {"domain": [max(top - self.height / whole, 0), top]}
            if panel:
                across["matches"], down["matches"] = "x", "y"
            elif aspect is not None:
                down |= {"scaleanchor": "x", "scaleratio": aspect}
            if column:
                down |= {"showticklabels": False, "title": None}
            layout[f"xaxis{number}"] = bare | x | across | {"anchor": f"y{number}"}
            layout[f"yaxis{number}"] = bare | y | down | {"anchor": f"x{number}", **upwards}
            # Coloured letters would be too faint on a light page or on a dark one.
            mark = f'<span style="color:{style.colour}">■</span>'
            notes.append(
                {
                    "text": f"{mark} <b>{words}</b>",
                    "font": {"size": 14},
                    "xref": f"x{number} domain",
                    "yref": f"y{number} domain",
                    "x": 0,
                    "y": 1,
                    "xanchor": "left",
                    "yanchor": "bottom",
                    "yshift": 4,
                    "showarrow": False,
                }
            )
        margin = {"l": 4, "r": 4, "t": _HEADING + 8, "b": below}
        height = whole + margin["t"] + below
        return figure(traces, height=height, margin=margin, annotations=notes, **layout)


def _number(panel: int) -> str:
    return str(panel + 1) if panel else ""
