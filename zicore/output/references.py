"""BibTeX for the methods and the datasets. The entries are in `references.bib`, beside this."""

import re
from collections.abc import Iterable
from importlib.resources import files

OF_DATASETS = {
    "HS13": ("mastrandrea2015",),
    "SFHH": ("genois2018",),
    "HS12": ("fournet2014",),
    "WP": ("genois2015",),
    "WP15": ("genois2018",),
    "HS11": ("fournet2014",),
    "LyonSchool": ("gemmetto2014", "stehle2011"),
    "HT09": ("isella2011",),
    "HO": ("vanhems2013",),
    "KH": ("kiti2016",),
    "KH75": ("kiti2016",),
    "BB": ("gelardi2020",),
    "karate": ("zachary1977",),
    "lesmis": ("knuth1993",),
    "mite": ("borcard1992",),
}


def bibtex(keys: Iterable[str]) -> str:
    """The entries with these keys, each once."""
    entries = _entries()
    return "\n\n".join(entries[key] for key in dict.fromkeys(keys)) + "\n"


def cited_in(text: str) -> list[str]:
    """The keys of the works that a text cites, as in (Holm, 1979) or (Traag et al., 2019)."""
    cited = re.findall(r"([A-Z][a-z]+)(?: and \w+| et al\.)?, (\d{4})[;)]", text)
    entries = _entries()
    return [key for author, year in cited if (key := author.lower() + year) in entries]


def _entries() -> dict[str, str]:
    text = files("zicore.output").joinpath("references.bib").read_text(encoding="utf-8")
    return {re.split("[{,]", entry)[1]: entry.strip() for entry in text.split("\n\n")}
