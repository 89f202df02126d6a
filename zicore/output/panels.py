"""One figure of several panels, which share their axes and so zoom together."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from zicore.output.theme import Style, figure

_HEADING = 34  # pixels above each row
_TITLED = 46  # pixels below a row, for its ticks and their title
_AXIS: dict[str, Any] = {
    "showgrid": False,
    "ticks": "",
    "ticklabelstandoff": 3,
    "constrain": "domain",
    "tickfont_size": 11,
    "title": {"standoff": 4, "font_size": 12},
}


@dataclass(frozen=True)
class Panels:
    """`headings` has each panel's words and style, and `height` is one panel's, in pixels."""

    headings: Sequence[tuple[str, Style | None]]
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

    @property
    def rows(self) -> int:
        return -(-len(self.headings) // self.across)

    def axes(self, panel: int) -> dict[str, str]:
        """The arguments that put a trace in this panel."""
        return {"xaxis": f"x{_number(panel)}", "yaxis": f"y{_number(panel)}"}

    def refs(self, panel: int) -> dict[str, str]:
        """The same for a shape."""
        return {"xref": f"x{_number(panel)}", "yref": f"y{_number(panel)}"}

    def plots(
        self, traces: Sequence[Any], x: dict[str, Any], y: dict[str, Any], **layout: Any
    ) -> Any:
        """Panels with numbered axes. The legend stands below them, clear of the headings."""
        gap = _HEADING + _TITLED
        legend = {"y": -_TITLED / (self.rows * (self.height + gap) - gap), "yanchor": "top"}
        return self.figure(traces, x, y, _TITLED + _HEADING, None, _TITLED, legend=legend, **layout)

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
        rows, step = self.rows, self.height + _HEADING + between
        headings = []
        for panel, (words, style) in enumerate(self.headings):
            number, down = _number(panel), _AXIS | y | {"constraintoward": "top"}
            if panel:
                down["matches"] = "y"
            elif aspect is not None:
                down |= {"scaleanchor": "x", "scaleratio": aspect}
            if panel % self.across:
                down |= {"showticklabels": False, "title_text": ""}
            layout[f"xaxis{number}"] = _AXIS | x | {"matches": "x" if panel else None}
            layout[f"yaxis{number}"] = down
            # Coloured letters would be too faint on a light page or on a dark one.
            mark = f'<span style="color:{style.colour}">■</span> ' if style else ""
            headings.append(
                {
                    "text": f"{mark}<b>{words}</b>",
                    "font_size": 14,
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
        grid = {"rows": rows, "columns": self.across, "pattern": "independent"}
        return figure(
            traces,
            height=rows * step - between + 8 + below,
            grid=grid | {"xgap": 0.08, "ygap": 1 - self.height / step},
            margin={"l": 10, "t": _HEADING + 8, "b": below},
            annotations=headings,
            **layout,
        )


def _number(panel: int) -> str:
    return str(panel + 1) if panel else ""
