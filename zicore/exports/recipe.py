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
            "Blocks": self.blocks_file or self.blocks,
            "Resolution": f"{self.resolution:g}" if self._leiden else None,
            "Seed": str(self.seed),
            "Version": f"zicore {__version__}",
        }
        return {title: value for title, value in rows.items() if value}

    def comparison_code(self, models: tuple[str, ...], realisations: int, draw: int) -> str:
        return self._code(
            f"result = zicore.compare(net, {list(models)!r}, blocks=blocks, "
            f"realisations={realisations}, seed={self.seed})",
            "print(result)",
            "drawn = "
            f"{{name: fit.sample(seed={self.seed + draw}) for name, fit in result.fits.items()}}",
        )

    def ranking_code(self, criterion: str, model: str, models: Sequence[str] = ()) -> str:
        """`models` are those that the page ranked. The criterion "scorecard" also measures them."""
        shared, scored = f"blocks=blocks, seed={self.seed}", criterion == "scorecard"
        named = f"{list(models)!r}, " if scored or "latent" in models else ""
        by = "held-out" if scored else criterion
        lines = [f"ranking = zicore.rank(net, {named}criterion={by!r}, {shared})", "print(ranking)"]
        if scored:
            measured = f'realisations=200, measures="all", {shared}'
            lines.append(f"print(zicore.compare(net, {named}{measured}))")
        return self._code(
            *lines,
            f"fit = zicore.fit(net, {model!r}, {shared})",
            "print(fit.node_table())" if model == "latent" else "print(fit.block_table())",
            f"print(zicore.zero_inflation_test(net, {shared}))",
        )

    @property
    def _leiden(self) -> bool:
        return self.blocks == "leiden" and not self.blocks_file

    def _reading(self) -> dict[str, Any]:
        given = self.options.given()
        return given | ({"attributes": self.attributes_file} if self.attributes_file else {})

    def _code(self, *last: str) -> str:
        """Every name goes in through `repr`, so that none can become code."""
        call = "load_dataset" if self.file is None else "read_network"
        reading = self._reading()
        side = reading.pop("project", None) if self.file is None else None
        arguments = ", ".join(
            filter(None, [repr(list(self.files) or self.file or self.dataset), _arguments(reading)])
        )
        if self.blocks_file:
            blocks = f"zicore.read_blocks({self.blocks_file!r})"
        elif self._leiden:
            blocks = f"zicore.leiden_blocks(net, resolution={self.resolution!r}, seed={self.seed})"
        elif self.blocks == "likelihood":
            blocks = f"zicore.infer_blocks(net, seed={self.seed})"
        else:
            blocks = repr(self.blocks)
        window = [f"net = net.between{self.window!r}"] if self.window else []
        projection = "" if side is None else f".project({side!r})"
        lines = ["import zicore", "", f"net = zicore.{call}({arguments}){projection}", *window]
        return "\n".join([*lines, f"blocks = {blocks}", *last, ""])


def _arguments(given: dict[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in given.items())
