"""An outline as one HTML page that opens offline. Every text is escaped on the way in."""

from html import escape

from plotly.offline import get_plotlyjs

from zicore.errors import ZicoreError
from zicore.output.outline import Figure, Outline, Table, Words
from zicore.output.theme import toolbar

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1f2530; background: white;
       max-width: 960px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { line-height: 1.2 } h1 small { display: block; font-size: .6em; color: #59616e }
h2 { margin-top: 2.4em; border-top: 1px solid #dde1e7; padding-top: 1em }
h3 { margin-top: 1.8em }
h2, h3, .lead { break-after: avoid }
a { color: #0b5ea8; text-decoration: none }
.lead { font-size: 1.2em }
.note, .legend { color: #59616e; font-size: .9em }
caption { text-align: left; font-weight: 600; padding: 0 .6em; white-space: nowrap }
.row { display: grid; grid-template-columns: repeat(auto-fit, minmax(300px, 1fr)) }
.charts, .doubt, .lead, .answer, tr { break-inside: avoid }
figure { margin: 0; min-width: 0 }
.wide { overflow-x: auto } .wide figure { min-width: 720px }
.doubt { border-left: 4px solid #e69f00; background: #fff6e0; padding: .6em 1em }
.table { overflow-x: auto; margin: 1em 0; font-size: .9em }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { padding: .3em .6em; border-bottom: 1px solid #dde1e7; text-align: right }
th:first-child, td:first-child, .words th, .words td { text-align: left }
td:first-child { min-width: 9em }
pre { background: #f3f5f8; padding: 1em; white-space: pre-wrap; font-size: .85em }
@page { margin: 16mm 15mm }
@media print {
  body { width: 960px; margin: 0; padding: 0; zoom: .7; font-size: 18px;
         print-color-adjust: exact }
  .wide, .table { overflow: visible } .table, pre { font-size: .75em }
  .table { break-inside: avoid }
  .modebar { display: none }
}
"""
# Figures are drawn while the grid is still filling, so they measure themselves again. They cannot
# while a page is printed, so they take the printed width just before.
_SCRIPT = """
const refit = printed => {
  for (const plot of document.querySelectorAll('.js-plotly-plot')) {
    const row = Math.min(3, plot.closest('figure').parentNode.children.length);
    Plotly.relayout(plot, {width: printed ? 960 / row : null, height: plot.offsetHeight});
  }
};
addEventListener('load', () => dispatchEvent(new Event('resize')));
addEventListener('beforeprint', () => refit(true));
addEventListener('afterprint', () => refit(false));
"""


def as_page(outline: Outline, title: str, subtitle: str = "") -> str:
    body, level = [f"<h1>{escape(title)} <small>{escape(subtitle)}</small></h1>"], 2
    for part in outline.parts:
        match part:
            case Table():
                body.append(_table(part))
            case Figure():
                body.append(_figure(part, len(body)))
            case Words("section"):
                anchor, level = f' id="{escape(part.anchor)}"' if part.anchor else "", 3
                body.append(f"<h2{anchor}>{escape(part.text)}</h2>")
            case Words("heading"):
                body.append(f"<h{level}>{escape(part.text)}</h{level}>")
            case Words("code"):
                body.append(f"<pre>{escape(part.text)}</pre>")
            case Words():
                body.append(_paragraph(*part))
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(f'{title}: {subtitle}' if subtitle else title)}</title>"
        f"<style>{_STYLE}</style><script>{get_plotlyjs()}</script><script>{_SCRIPT}</script>"
        f"</head><body>{''.join(body)}</body></html>"
    )


def _paragraph(kind: str, text: str, title: str = "", anchor: str = "") -> str:
    title = f'<a href="#{escape(anchor)}">{escape(title)}</a>' if anchor else escape(title)
    return text and f'<p class="{kind}">{title and f"<b>{title}</b> "}{escape(text)}</p>'


def _table(table: Table) -> str:
    """Cells stand to the right, as numbers should, unless most columns hold words."""
    cells, cut = table.printed()
    words = (table.frame.map(type) == str).any().mean() > 0.5  # noqa: E721
    body = cells.to_html(index=False, border=0).replace(
        "<thead>", f"<caption>{escape(table.title)}</caption><thead>", 1
    )
    return f'<div class="table {"words" if words else ""}">{body}</div>{_paragraph("note", cut)}'


def _figure(figure: Figure, number: int) -> str:
    try:
        charts = figure.charts
    except ZicoreError as error:
        return _paragraph("note", str(error))
    drawn = ""
    for place, (name, chart) in enumerate(charts.items()):
        plot = chart.figure.to_html(
            include_plotlyjs=False,
            full_html=False,
            config=toolbar(name) | {"responsive": True},
            div_id=f"f{number}-{place}",
        )
        drawn += f'<figure role="img" aria-label="{escape(chart.alt)}">{plot}</figure>'
    return (
        f'<div class="charts"><div class="{"wide" if figure.wide else "row"}">{drawn}</div>'
        f"{_paragraph('legend', chart.how_to_read)}</div>"
    )
