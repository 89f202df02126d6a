"""The commands and their flags."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from zicore._choices import DEFAULT_REALISATIONS
from zicore._version import __version__
from zicore.analyses import NAMES, load
from zicore.cli.reading_flags import add_reading_flags


def build_parser() -> ArgumentParser:
    """A setting's flag has no default, so that only one that is given overrides a saved study."""
    parser = ArgumentParser(
        "zicore", description="Fit zero-inflated block models to a network of counts."
    )
    parser.add_argument("--version", action="version", version=f"zicore {__version__}")
    group = parser.add_subparsers(required=True, metavar="COMMAND", dest="command")

    def command(name: str, handler: str, words: str, *shared: str) -> Callable[..., Any]:
        sub = group.add_parser(
            name,
            help=words,
            description=words,
            usage=f"zicore {name} {'SOURCE ' if 'source' in shared else ''}[options]",
            allow_abbrev=False,
            argument_default=SUPPRESS,
        )
        sub.set_defaults(handler=handler)  # a module of `zicore.cli`, and a function in it
        _add_shared(sub, shared)
        return sub.add_argument

    flag = command("app", "serve.app", "Open the dashboard", "network")
    flag("file", nargs="?", default=None, metavar="SOURCE", help="what to open on")
    flag("--port", type=int, default=None, help="8501, or the next free one, by default")
    flag("--host", default=None, help="the address to listen on; only this computer by default")
    flag("--no-browser", action="store_true", default=False, help="do not open a browser")
    flag("--prepare", action="store_true", help="work out the lesson before a class arrives")

    flag = command("datasets", "commands.datasets", "List the datasets, and which are here", "json")
    flag("--download", nargs="+", metavar="CODE", default=[], help="fetch these datasets, or 'all'")

    words = "List the ways to read a file, with the flags for each"
    command("inspect", "inspecting.inspect", words, "source", "json")

    for name, analysis in zip(NAMES, map(load, NAMES), strict=True):
        shared = ("source", *analysis.uses, "json", *(["figures"] if analysis.question else []))
        flag = command(name, "commands.analyse", analysis.purpose, *shared)
        _add_options(name, flag)
        if name == "compare":
            words = "compare each source, or each file of a folder, as a network of its own"
            flag("--each", action="store_const", dest="handler", const="many.each", help=words)
        if analysis.endings:
            words = f"write it to this file: {', '.join(analysis.endings)}"
            flag("-o", "--out", metavar="FILE", help=words)

    words = "Write the network and all settings as one file, which any command opens"
    flag = command("save", "commands.save", words, "source", "blocks", "covariates")
    flag("-o", "--out", required=True, metavar="NAME.zicore", help="the file to write")
    words = "add the original files, with all that a filter or the window left out"
    flag("--with-files", action="store_true", default=False, help=words)

    words = "Write a comparison, or a full report, as one HTML file that opens offline"
    flag = command("report", "commands.report", words, "source", *load("compare").uses)
    flag("-o", "--out", required=True, metavar="FILE", help="the HTML file to write")
    words = "add a summary, every other analysis, a methods paragraph and references"
    flag("--full", action="store_true", default=False, help=words)
    _add_options("compare", flag)

    words = "Write the paper's tables and figures, for the datasets at hand"
    flag = command("reproduce", "many.reproduce", words, "network", "json", "scheduler", "figures")
    flag("--out", required=True, metavar="DIR", help="the folder to write to")
    flag("--datasets", default=None, metavar="A,B", help="all that are at hand by default")
    flag("--realisations", type=int, default=DEFAULT_REALISATIONS, metavar="R")
    flag("--kurtosis-realisations", type=int, default=0, metavar="R", help="the paper draws 100000")
    flag("--download", action="store_true", default=False, help="fetch missing datasets first")
    return parser


def _add_options(name: str, flag: Callable[..., Any]) -> None:
    for option in load(name).options:
        if option.flag:
            flag("--" + option.name.replace("_", "-"), **option.flag)


def _add_shared(parser: ArgumentParser, kinds: Collection[str]) -> None:
    """These stand in groups, which the help lists after the command's own flags."""
    flag = parser.add_argument_group("running and output").add_argument
    if "figures" in kinds:
        flag("--figures", type=Path, metavar="FOLDER", help="write each figure to this folder")
        flag("--format", choices=("pdf", "svg", "png"), help="of the figures; pdf by default")
    if "scheduler" in kinds:
        flag("--scheduler", default=None, metavar="ADDRESS", help="run on this Dask cluster")
    if "json" in kinds:
        flag("--json", action="store_true", default=False, help="print JSON")
    study = parser.add_argument_group("the network and its blocks")
    flag = study.add_argument
    if "network" in kinds or "source" in kinds:
        direction = study.add_mutually_exclusive_group().add_argument
        direction("--directed", action="store_const", const=True, help="a→b differs from b→a")
        direction("--undirected", dest="directed", action="store_const", const=False)
        flag("--loops", action="store_true", help="keep edges from a node to itself")
        flag("--resolution", type=float, help="Leiden's; higher gives smaller blocks")
        flag("--seed", type=_seed, help="of all that is random; 0 by default")
    if "source" in kinds:
        _add_source(parser, flag)
    if "method" in kinds:
        flag("--method", "--blocks", dest="blocks", help="leiden or likelihood")
    elif "blocks" in kinds:
        flag("--blocks", help="leiden (default), likelihood, a node attribute, or a node,block CSV")
    if "covariates" in kinds:
        words = "a pair table's column, same(A), difference(A), distance(LAT,LON) or log(…)"
        flag("--covariate", action="append", dest="covariates", metavar="X", help=words)
    if "covariates" in kinds or "exposure" in kinds:
        flag(
            "--exposure",
            metavar="COLUMN",
            help="scales each rate, as hours do; 'together', or 'none'",
        )


def _add_source(parser: ArgumentParser, flag: Callable[..., Any]) -> None:
    parser.add_argument(
        "file", metavar="SOURCE", help="a dataset's code, a network's file, or a saved study"
    )
    flag("--download", action="store_true", default=False, help="fetch the dataset if missing")
    words = "keep these times: numbers, dates or times of day"
    flag("--window", nargs=2, metavar=("START", "END"), help=words)
    words = "drop what a saved study holds, such as window, loops, covariate or exposure"
    flag("--unset", action="extend", type=lambda text: text.split(","), metavar="A,B", help=words)
    add_reading_flags(parser)


def _seed(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError("give a whole number, 0 or more")
    return int(text)
