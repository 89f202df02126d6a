"""Block pairs in plain words, whichever way the numbers fall."""

from zicore._words import counted, listing, number, percent
from zicore.analyses.compare.verdicts import end_titles
from zicore.analyses.explore.block_pairs import BlockPair, Tallies
from zicore.models.blocks.partition import Blocks
from zicore.models.capabilities import capabilities
from zicore.models.family import title
from zicore.network import Network

_ENOUGH_LINKS = 5


def on_tallies(tallies: Tallies, step: int) -> str:
    """In how many block pairs each model is off, and which way."""
    cells = counted(tallies.distinct.sum(), "block pair")
    sentences = []
    for model in tallies.expected:
        surplus = tallies.surplus(model, step)[tallies.distinct]
        ways = {"too many": (surplus > 0).sum(), "too few": (surplus < 0).sum()}
        wrong = listing([f"{way} in {count:,} of them" for way, count in ways.items() if count])
        sentences.append(f"{title(model)} expects {wrong or 'about the right number in each'}")
    return f"The {tallies.what(step)} are counted in each of {cells}. {'; '.join(sentences)}."


def block_pair_title(network: Network, blocks: Blocks, row: int, column: int) -> str:
    first, second = blocks.labels[row], blocks.labels[column]
    if network.two_mode:
        one, other = end_titles(network).values()
        return f"Between the {one}s of block {first} and the {other}s of block {second}"
    if row == column:
        return f"Inside block {first}"
    if network.directed:
        return f"From block {first} to block {second}"
    return f"Between blocks {first} and {second}"


def on_block_pair(tallies: Tallies, row: int, column: int) -> str:
    cell = tallies.cell(row, column)
    pairs, links = tallies.observed[cell][:2].astype(int)
    if not pairs:
        return "No pair can be observed here. Choose other blocks."
    expects = [f"{title(m)} expects {number(own[cell][1])}" for m, own in tallies.expected.items()]
    return f"{links:,} of {counted(pairs, 'pair')} met; {listing(expects)}."


def on_q_and_rate(model: str, pair: BlockPair) -> str:
    """What one model says of a block pair: its extra zeros, and the rate of the other pairs."""
    q, mean = pair.q[model], pair.mean[model]
    if mean == 0:
        return "It expects no edge here, since it saw none to learn from."
    kind, rate = capabilities(model), f"{number(mean / q)} edges a pair"
    if kind.zeros == "hurdle":
        return f"A pair meets with a chance of {percent(q)}, and those that meet average {rate}."
    if kind.zeros == "plain":
        return f"Every pair draws a count, at a mean rate of {rate}. An empty pair drew a 0."
    links = int((pair.pairs["Edges"] > 0).sum())
    if (
        kind.offers("blocks")
        and links < _ENOUGH_LINKS
        and (links < len(pair.pairs) or not pair.whole)
    ):
        return (
            f"With {counted(links, 'link')}, q cannot be told from the rate: few pairs that meet "
            f"often look like many that meet rarely. A pair averages {number(mean)} edges."
        )
    if q >= 0.995:
        return (
            f"Every pair draws a count (q = 1), at a mean rate of {rate}. It needs no extra zeros."
        )
    return (
        f"{percent(q)} of the pairs draw a count (q = {q:.2g}), at a mean rate of {rate}. "
        "The others are extra zeros, in the time that was observed."
    )
