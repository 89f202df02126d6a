"""Released links open the same view: each setting is taken, and stays in the address."""

from urllib.parse import parse_qsl

import pytest

from tests.dashboard.test_pages import visit, words

EVERYWHERE = "dataset=karate&blocks=club&resolution=1.5&seed=4&direction=directed&loops=1&image=png"
LINKS = [
    (
        "compare",
        f"{EVERYWHERE}&models=sbm,zi-dcsbm:mle&realisations=20&budget=9&log=1&draw=2",
        "2 blocks",
    ),
    ("data", "dataset=HO&window=1291600000,1291700000", "Hospital"),
    ("paper", "dataset=karate&draws=100&kurtosis=100", "The paper"),
    ("learn", "dataset=karate&own=1&guess=30&revealed=1", "you guessed 30%"),
    ("learn", "dataset=karate&step=3&own=1&coin=0.25&die=3&solved=1&coinlog=1", "A coin and a die"),
    ("learn", "dataset=karate&step=4&own=1&rung=sbm&zi=1", "zi-SBM"),
    ("learn", "dataset=karate&step=5&own=1&chance=0.1&spread=sbm", "Why it matters"),
    ("learn", "dataset=karate&step=6&try=2&n=30&b=2&q=0.5&rate=4&dispersion=1", "Sandbox"),
    ("learn", "dataset=karate&step=teach", "each"),
    (
        "explore",
        "dataset=HO&blocks=role&left=sbm&right=zi-sbm&from=PAT&to=NUR&least=16",
        "Between blocks PAT and NUR",
    ),
    ("explore", "dataset=lesmis&show=node&node=Javert", "Javert has 47 edges"),
    ("explore", "dataset=lesmis&show=backbone&against=clcm&level=0.01", "met more often than"),
    (
        "explain",
        "dataset=karate&covariates=same(club)&law=clcm&with_blocks=1",
        "Pairs with the same club",
    ),
]
SLOW_LINKS = [
    ("models", "dataset=karate&criterion=held-out&model=latent&colour=club", "Karate"),
    ("learn", "dataset=karate&step=friends&own=1&distance=50", "Friends of friends"),
    ("models", "dataset=karate&criterion=aic&model=zi-sbm", "Karate"),
    ("learn", "dataset=karate&step=2", "Play time forward"),
    ("paper", "dataset=karate&run=1&draws=100&kurtosis=100", "Figure 4"),
]


@pytest.mark.usefixtures("nothing_downloaded")
@pytest.mark.parametrize(
    ("page", "query", "shown"),
    [*LINKS, *(pytest.param(*link, marks=pytest.mark.slow) for link in SLOW_LINKS)],
)
def test_a_released_link_opens(page, query, shown):
    given = dict(parse_qsl(query))
    app = visit(page, **given)
    assert "is not valid" not in words(app)
    assert not app.error
    assert shown in words(app)
    assert given.items() <= dict(app.query_params).items()
