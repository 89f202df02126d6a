"""Compare's further views: across partitions, and across networks."""

from typing import Any

import streamlit as st

from zicore.analyses.many import answer as many
from zicore.analyses.many.comparing import compare_many
from zicore.analyses.sweep import answer as sweep
from zicore.dashboard import page, pointing, settings, studies
from zicore.dashboard.jobs.lanes import LONG
from zicore.dashboard.settings import Setting
from zicore.dashboard.view import View
from zicore.dashboard.visits import tab
from zicore.datasets.catalogue import CATALOGUE
from zicore.datasets.store import at_hand
from zicore.models.family import LATENT
from zicore.study.asking import Answered

NETWORKS: Setting[tuple[str, ...]] = Setting(
    "networks", (), lambda text: tuple(filter(None, text.split(","))), "compare"
)

_COMPANY = ("HS12", "HO", "LyonSchool")  # the paper's datasets that are bundled


def across_partitions(view: View, measures: tuple[str, ...]) -> None:
    models = tuple(name for name in settings.MODELS.get() if name != LATENT.name)
    if models != settings.MODELS.get():
        st.caption("The latent model has no blocks, and is left out here.")
    options: dict[str, Any] = {"models": models or settings.MODELS.default, "measures": measures}

    def show(result: Any, whole: bool) -> None:
        hint = "Click a point to compare the models on its blocks."
        page.show(sweep.present, result, pointing.narrow(), whole, hint=hint, whole=whole)
        if whole:
            page.take_away(view, "sweep", {"sweep": Answered(result, options)})

    view.work.later(view.run("sweep", **options), "Fitting on ever finer blocks", show)


def across_networks(view: View, measures: tuple[str, ...]) -> None:
    """It opens on the visitor's own networks, or else on the one shown beside the paper's."""
    kept = studies.everything()
    titles = {key: studies.title_of(key) for key in kept if key not in CATALOGUE}
    own = list(titles) if len(titles) > 1 else [tab().shown, *_COMPANY]
    titles |= {code: code for code in CATALOGUE if at_hand(code)}
    if gone := set(NETWORKS.get()) - set(titles):
        st.info(f"{len(gone)} of the networks that were chosen are not here. Upload or fetch them.")
    keys = st.multiselect(
        "Networks, each with the settings that it has on the other pages",
        titles,
        format_func=titles.__getitem__,
        **NETWORKS.bind(
            [key for key in dict.fromkeys(NETWORKS.get()) if key in titles]
            or list(dict.fromkeys(own))
        ),
    )
    job = view.work.start(
        compare_many,
        {
            titles[key]: kept[key].study if key in kept else studies.public_study(view.work, key)
            for key in keys
        },
        settings.MODELS.get(),
        realisations=view.affordable(settings.REALISATIONS.get()),
        seconds=settings.BUDGET.get(),
        measures=measures,
        lane=LONG,
        private=any(kept[key].private for key in keys if key in kept),
    )
    page.show(many.present, view.work.wait(job, "Comparing each network"), pointing.narrow())
