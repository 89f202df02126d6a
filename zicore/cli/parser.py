"""The commands and their flags."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from typing import Any

from zicore._choices import (
    CRITERIA,
    DEFAULT_MODELS,
    DEFAULT_REALISATIONS,
    DEFAULT_REPLICATES,
    METHODS,
)
from zicore._version import __version__
from zicore.cli.reading_flags import add_reading_flags

# Each command's module in `zicore.cli`, and its help. Its function has the command's own name.
COMMANDS = {
    "app": ("serve", "Open the dashboard"),
    "datasets": ("commands", "List the catalogue, and what is at hand"),
    "inspect": ("inspecting", "List the ways to read a file, with the flags for each"),
    "summary": ("commands", "Print a network's size, density and kurtosis"),
    "blocks": ("commands", "Find blocks, and print them as a node,block CSV"),
    "fit": ("commands", "Fit one model, with the effects of any covariates"),
    "compare": ("commands", "Set models side by side against the data"),
    "rank": ("commands", "Rank maximum-likelihood fits, best first"),
    "test": ("commands", "Test for zero-inflation, by parametric bootstrap"),
    "backbone": ("commands", "Print the pairs that meet more than a model can explain, as a CSV"),
    "report": ("commands", "Write a comparison as one HTML file, which opens offline"),
    "reproduce": ("commands", "Write the paper's tables and figures, for the datasets at hand"),
}


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        "zicore", description="Fit zero-inflated block models to a network of counts."
    )
    parser.add_argument("--version", action="version", version=f"zicore {__version__}")
    group = parser.add_subparsers(required=True, metavar="COMMAND", dest="command")

    def command(name: str, *shared: Callable[[Any], None]) -> ArgumentParser:
        words = COMMANDS[name][1]
        sub = group.add_parser(name, help=words, description=words, allow_abbrev=False)
        for add in shared:
            add(sub)
        return sub

    flag = command("app", _network).add_argument
    flag("file", nargs="?", metavar="FILE", help="a dataset code or a file to open on")
    flag("--port", type=int, help="8501, or the next free one, by default")
    flag("--host", help="the address to listen on; only this computer by default")
    flag("--no-browser", action="store_true", help="do not open a browser")

    flag = command("datasets", _json).add_argument
    flag("--download", nargs="+", metavar="CODE", default=[], help="fetch these datasets, or 'all'")

    command("inspect", _source, _json)
    command("summary", _source, _json)

    flag = command("blocks", _source, _json).add_argument
    flag("--method", "--blocks", dest="blocks", default="leiden", help="leiden or likelihood")

    flag = command("fit", _source, _blocks, _covariates, _json, _scheduler).add_argument
    flag("--model", default="zi-dcsbm", help="such as dcsbm, zi-dcsbm (default) or zinb-dcsbm")
    flag("--method", choices=METHODS, help="moments keeps degrees; mle comes closer on links")
    flag("--intervals", action="store_true", help="add 95%% bootstrap intervals")

    command("compare", _source, _blocks, _covariates, _models, _json, _scheduler)

    flag = command("rank", _source, _blocks, _covariates, _json).add_argument
    flag("--models", metavar="A,B", help="the whole family by default")
    flag("--criterion", choices=CRITERIA, default="bic")

    flag = command("test", _source, _blocks, _covariates, _json, _scheduler).add_argument
    flag("--replicates", type=int, default=DEFAULT_REPLICATES, metavar="R")

    flag = command("backbone", _source, _blocks, _covariates, _json).add_argument
    flag("--model", default="zi-dcsbm", help="zi-dcsbm by default; zinb-dcsbm leaves far fewer")
    flag("--level", type=float, default=0.05, help="the false discovery rate; 0.05 by default")

    flag = command("report", _source, _blocks, _covariates, _models, _scheduler).add_argument
    flag("-o", "--out", required=True, metavar="FILE", help="the HTML file to write")

    flag = command("reproduce", _network, _json, _scheduler).add_argument
    flag("--out", required=True, metavar="DIR", help="the folder to write to")
    flag("--datasets", metavar="A,B", help="all that are at hand by default")
    flag("--realisations", type=int, default=DEFAULT_REALISATIONS, metavar="R")
    flag("--kurtosis-realisations", type=int, metavar="R", help="the paper draws 100000")
    flag("--download", action="store_true", help="fetch the missing datasets first")
    return parser


def _network(parser: ArgumentParser) -> None:
    direction = parser.add_mutually_exclusive_group().add_argument
    direction("--directed", action="store_const", const=True, help="a→b differs from b→a")
    direction("--undirected", dest="directed", action="store_const", const=False)
    flag = parser.add_argument
    flag("--loops", action="store_true", help="keep edges from a node to itself")
    flag("--resolution", type=float, default=1.0, help="Leiden's; higher gives smaller blocks")
    flag("--seed", type=_seed, default=0)


def _source(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="SOURCE", help="a dataset code, or a path")
    _network(parser)
    parser.add_argument(
        "--download", action="store_true", help="fetch the dataset if it is missing"
    )
    parser.add_argument(
        "--window", nargs=2, metavar=("START", "END"), help="keep these times: numbers or ISO dates"
    )
    add_reading_flags(parser)


def _blocks(parser: ArgumentParser) -> None:
    words = "leiden (default), likelihood, a node attribute, or a node,block CSV"
    parser.add_argument("--blocks", default="leiden", help=words)


def _covariates(parser: ArgumentParser) -> None:
    words = "a column of the table of pairs, same(A), difference(A), distance(LAT,LON) or log(…)"
    flag = parser.add_argument
    flag("--covariate", action="append", dest="covariates", default=[], metavar="X", help=words)
    flag("--exposure", metavar="COLUMN", help="scales each pair's rate, as hours watched do")


def _models(parser: ArgumentParser) -> None:
    flag = parser.add_argument
    flag("--models", default=",".join(DEFAULT_MODELS), metavar="A,B", help="such as zi-dcsbm:mle")
    flag("--realisations", type=int, default=DEFAULT_REALISATIONS, metavar="R")
    flag("--seconds", type=float, help="a time budget that may end the realisations early")
    words = "all adds links, spreading and more to the paper's four"
    flag("--measures", choices=("default", "all"), default="default", help=words)


def _json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")


def _scheduler(parser: ArgumentParser) -> None:
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _seed(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError("give a whole number, 0 or more")
    return int(text)
