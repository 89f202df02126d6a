"""The settings behind a view, as a table for readers and as Python that reproduces it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from zicore._version import __version__
from zicore.datasets import CATALOGUE
from zicore.readers import ReadOptions


@dataclass(frozen=True)
class Recipe:
    """From a file or a dataset to a network and its blocks."""

    file: str | None
    dataset: str | None
    """The catalogue's code: of the dataset itself, or of the published file."""
    options: ReadOptions = field(default_factory=ReadOptions)
    attributes_file: str | None = None
    window: tuple[float, float] | None = None
    blocks: str = "leiden"
    blocks_file: str | None = None
    resolution: float = 1.0
    seed: int = 0
    files: tuple[str, ...] = ()
    """Their names, where `file` stands for several."""
    pair_table_file: str | None = None
    covariates: tuple[str, ...] = ()
    exposure: str | None = None

    @property
    def credit(self) -> str:
        if self.dataset is None:
            return ""
        entry = CATALOGUE[self.dataset]
        site = " https://www.sociopatterns.org" * bool(entry.file)
        return f"Data: {entry.credit}. Licence: {entry.licence}.{site}"

    def settings(self) -> dict[str, str]:
        rows = {
            "Source": self.file or self.dataset,
            "Reading": _arguments(self._reading()),
            "Time window": self.window and "{:.15g} to {:.15g}".format(*self.window),
            "Covariates": ", ".join(self.covariates),
            "Exposure": self.exposure,
            "Blocks": self.blocks_file or self.blocks,
            "Resolution": f"{self.resolution:g}" if self._leiden else None,
            "Seed": str(self.seed),
            "Version": f"zicore {__version__}",
        }
        return {title: value for title, value in rows.items() if value}

    def comparison_code(self, models: tuple[str, ...], realisations: int, draw: int) -> str:
        return self.code(
            f"result = zicore.compare(net, {list(models)!r}, blocks=blocks, "
            f"realisations={realisations}, seed={self.seed}{self._design})",
            "print(result)",
            "drawn = "
            f"{{name: fit.sample(seed={self.seed + draw}) for name, fit in result.fits.items()}}",
        )

    def ranking_code(self, criterion: str, model: str, models: Sequence[str] = ()) -> str:
        """`models` are those that the page ranked. The criterion "scorecard" also measures them."""
        shared, scored = f"blocks=blocks, seed={self.seed}{self._design}", criterion == "scorecard"
        named = f"{list(models)!r}, " if scored or "latent" in models else ""
        by = "held-out" if scored else criterion
        lines = [f"ranking = zicore.rank(net, {named}criterion={by!r}, {shared})", "print(ranking)"]
        if scored:
            measured = f'realisations=200, measures="all", {shared}'
            lines.append(f"print(zicore.compare(net, {named}{measured}))")
        return self.code(
            *lines,
            f"fit = zicore.fit(net, {model!r}, {shared})",
            "print(fit.node_table())" if model == "latent" else "print(fit.block_table())",
            f"print(zicore.zero_inflation_test(net, {shared}))",
        )

    @property
    def _leiden(self) -> bool:
        return self.blocks == "leiden" and not self.blocks_file

    @property
    def _design(self) -> str:
        """The arguments for covariates and exposure, each after a comma."""
        given = {"covariates": list(self.covariates), "exposure": self.exposure}
        return "".join(f", {name}={value!r}" for name, value in given.items() if value)

    def _reading(self) -> dict[str, Any]:
        files = {"attributes": self.attributes_file, "pair_table": self.pair_table_file}
        return self.options.given() | {option: name for option, name in files.items() if name}

    def _network_lines(self) -> list[str]:
        reading = self._reading()
        if self.file is not None:
            arguments = [repr(list(self.files) or self.file), _arguments(reading)]
            return ["", f"net = zicore.read_network({', '.join(filter(None, arguments))})"]
        side, pairs = reading.pop("project", None), reading.pop("pair_table", None)
        arguments = [repr(self.dataset), _arguments(reading)]
        lines = ["", f"net = zicore.load_dataset({', '.join(filter(None, arguments))})"]
        if side is not None:
            lines.append(f"net = net.project({side!r})")
        if pairs is not None:
            lines.insert(0, "from zicore.readers import read_pair_table")
            lines.append(f"net = net.with_pair_table(read_pair_table({pairs!r}, net))")
        return lines

    def code(self, *last: str, blocks: bool = True) -> str:
        """A script that makes `net`, and `blocks` if asked, and goes on with the lines `last`.

        Every name goes in through `repr`, so that none can become code.
        """
        window = [f"net = net.between{self.window!r}"] if self.window else []
        found = [f"blocks = {self._blocks_code()}"] if blocks else []
        return "\n".join(["import zicore", *self._network_lines(), *window, *found, *last, ""])

    def _blocks_code(self) -> str:
        if self.blocks_file:
            return f"zicore.read_blocks({self.blocks_file!r})"
        if self._leiden:
            return f"zicore.leiden_blocks(net, resolution={self.resolution!r}, seed={self.seed})"
        if self.blocks == "likelihood":
            return f"zicore.infer_blocks(net, seed={self.seed})"
        return repr(self.blocks)


def _arguments(given: dict[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in given.items())
