"""A study that was saved in each format version still opens, whole.

`studies/version-1.zicore` holds a made-up log (`tests.test_study.write_log`) with a table of nodes
and one of pairs. Its Leiden blocks come from its tables, whatever a later search would find.
"""

import json
from pathlib import Path

import pytest

import zicore

HERE = Path(__file__).parent / "studies"


def observed(study):
    shared = {name: getattr(study.settings, name) for name in ("covariates", "exposure", "seed")}
    fit = zicore.fit(study.network, "dcsbm", blocks=study.blocks, **shared)
    return {
        "links": study.network.to_pandas().to_numpy().tolist(),
        "directed": study.network.directed,
        "time_span": list(study.network.time_span),
        "attributes": study.network.attributes.to_dict(),
        "parts": {title: part.edges for title, part in study.network.parts.items()},
        "blocks": dict(study.blocks),
        "shared": json.loads(json.dumps(shared)),
        "edges_without_the_window": study.replace(window=None).network.edges,
        "log_likelihood": fit.log_likelihood,
    }


@pytest.mark.parametrize("file", sorted(HERE.glob("*.zicore")), ids=lambda file: file.stem)
def test_it_opens_with_its_numbers(file):
    recorded = json.loads(file.with_suffix(".json").read_text(encoding="utf-8"))
    recorded["log_likelihood"] = pytest.approx(recorded["log_likelihood"], abs=0.01)
    assert observed(zicore.open_study(file)) == recorded
