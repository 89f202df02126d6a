"""What an analysis says about itself. `zicore --help` reads this, so it imports no engine."""

import math
from argparse import Namespace
from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import Any, NamedTuple


class Option:
    """A choice of one analysis. With `flag`, which argparse takes, its command has it too."""

    def __init__(self, name: str, default: Any = None, **flag: Any) -> None:
        self.name, self.default, self.flag = name, default, flag


class Analysis(NamedTuple):
    package: str
    purpose: str
    """The command's line of help."""
    question: str = ""
    """The title of its section. The full report holds each analysis that has one."""
    options: Sequence[Option] = ()
    uses: Sequence[str] = ("blocks", "covariates", "scheduler")
    """What it takes besides the links: these three or only the "exposure", and "times"."""
    most_pairs: float = math.inf
    most_links: float = math.inf
    """On a larger network the full report does not wait for it. Its command still runs."""
    endings: Sequence[str] = ()
    """Of the files that `-o` writes. A command that has any prints a CSV, and not sentences."""

    @property
    def answer(self) -> Any:
        """The package's module `answer`, with these functions.

        run(task)
            Yields ever fuller results, and the whole one last. A `ZicoreError` says why the
            analysis does not apply.
        present(result, out)
            Writes the result to an `Outline`, for the page, the report and the terminal alike.
        code(task, result)
            The lines that give this result, after `Study.code` has made `net` and `blocks`.
        methods(result)
            If it has a question: what was done, for a paper. It cites the works of
            `output/references.bib` as (Holm, 1979).
        file(result, name, progress)
            If it has endings: the bytes of the file with this name.
        needs_blocks(options), optionally
            Whether the search for blocks is worth waiting for.
        data(result), optionally
            What `--json` prints, if that is not `result.to_dict()`.
        """
        return import_module(f"{self.package}.answer")

    def chosen(self, given: Mapping[str, Any]) -> Namespace:
        """These options, and the defaults of the others."""
        return Namespace(**{option.name: option.default for option in self.options} | dict(given))
