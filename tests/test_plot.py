"""`zicore.plot`: the pages' figures as plain Plotly figures."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import plotly.graph_objects as go
import pytest

import zicore
from tests.awkward import AWKWARD, awkward
from zicore import plot
from zicore.analyses.contrast.comparing import contrast
from zicore.analyses.forecast.forecasts import forecast

OF_COMPARISONS = [plot.counts, plot.errors, plot.matrices, plot.networks, plot.captured]
OF_FITS = [plot.rootogram, plot.blocks]


@pytest.mark.parametrize("kind", AWKWARD)
def test_every_figure_is_plain_and_keeps_names_as_text(kind):
    result = zicore.compare(awkward(kind), ["gnp", "zi-dcsbm:mle"], realisations=5)
    figures = [draw(result) for draw in OF_COMPARISONS]
    figures += [draw(fit) for draw in OF_FITS for fit in result.fits.values()]
    for figure in figures:
        assert type(figure) is go.Figure
        assert figure.data
        assert "<b>x" not in str(figure.to_dict())


@pytest.mark.slow
def test_sweeps_and_many_networks_are_drawn_for_awkward_networks():
    many = zicore.compare_many(
        {f"<b>x{kind}": awkward(kind) for kind in AWKWARD}, realisations=3, measures="all"
    )
    assert not many.failed
    assert "<b>x" not in str(plot.captured(many).to_dict())
    for one in many.comparisons.values():
        swept = zicore.sweep(one.network, resolutions=[1, 8], seeds=1, realisations=2)
        assert "nan" not in (repr(swept) + json.dumps(swept.to_dict(), allow_nan=False)).lower()
        assert plot.sweep(swept).data
        assert plot.distributions(one).data


def test_the_figures_hold_the_results_numbers():
    result = zicore.compare(zicore.load_dataset("karate"), realisations=0, seed=3)
    shares = 100 * result.count_distribution()
    assert list(plot.counts(result, log=True).data[0].y) == shares["observed"].tolist()
    linear = plot.counts(result).data
    assert list(linear[1].y) == shares["dcsbm"].tolist()[1:]
    assert [bar.x[0] for bar in linear[3:]] == shares.iloc[0].tolist()
    drawn = result.fits["zi-dcsbm"].sample(3 + 2)
    assert np.sum(plot.matrices(result, draw=2).data[2].z) == 2 * drawn.edges


def test_the_map_has_every_node_and_needs_the_latent_model():
    club = zicore.load_dataset("karate")
    figure = plot.positions(zicore.fit(club, "latent"), colour="club")
    assert {trace.name: len(trace.x) for trace in figure.data} == {"Mr. Hi": 17, "Officer": 17}
    with pytest.raises(zicore.ZicoreError, match="latent"):
        plot.positions(zicore.fit(club))


def test_the_wrong_thing_is_refused_in_words():
    result = zicore.compare(awkward("star"), realisations=0)
    for draw in OF_COMPARISONS:
        with pytest.raises(zicore.ZicoreError, match=r"what zicore\.compare returns"):
            draw(result.fits["dcsbm"])
    for draw in OF_FITS:
        with pytest.raises(zicore.ZicoreError, match=r"what zicore\.fit returns"):
            draw(result)
    with pytest.raises(zicore.ZicoreError, match="no realisations"):
        plot.captured(result)


@pytest.mark.slow
def test_plotly_is_loaded_only_with_it():
    code = (
        "import sys, zicore; zicore.fit; assert 'plotly' not in sys.modules; "
        "import zicore.plot; assert 'plotly' in sys.modules and 'streamlit' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_newer_results_have_figures_and_refuse_each_other():
    club = zicore.load_dataset("karate")
    explanation, ahead = zicore.explain(club), forecast(club)
    assert list(plot.zeros(explanation).data[0].x) == explanation.zeros["empty"].tolist()
    assert type(plot.growth(ahead)) is go.Figure
    for draw, maker in ((plot.growth, "forecast"), (plot.contrast, "contrast")):
        with pytest.raises(zicore.ZicoreError, match=rf"type Explanation.*zicore\.{maker} "):
            draw(explanation)


def test_a_contrast_is_drawn_as_curves_or_as_matrices():
    sites = zicore.read_network(Path(__file__).parent / "faults" / "three-sites.csv", by="site")
    result = contrast(sites.parts)
    assert set(sites.parts) <= {trace.name for trace in plot.contrast(result).data}
    assert "heatmap" in {trace.type for trace in plot.contrast(result, matrices=True).data}
