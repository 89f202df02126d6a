"""Short ways to write a file and to state what it should give."""

from zicore.readers import Files, ReadOptions, inspect_files, read_network


def lines(text):
    """The bytes of a file whose line breaks are written as ` / `."""
    return text.replace(" / ", "\n").encode() + b"\n"


def counts(network):
    """Each link's count. An undirected pair is in alphabetical order."""
    order = tuple if network.directed else lambda ends: tuple(sorted(ends))
    return {order((u, v)): count for u, v, count in network.to_pandas().itertuples(index=False)}


def spelt(network):
    """The links as `a-b:2 b-c:3`, or with `>` if directed."""
    joint = ">" if network.directed else "-"
    return " ".join(f"{joint.join(ends)}:{n}" for ends, n in sorted(counts(network).items()))


def read(text, **options):
    return read_network(lines(text), **options)


def noted(network, words):
    return any(words in note for note in network.notes)


def inspected(data, name="n.csv", **options):
    return inspect_files(Files(((name, data),)), ReadOptions.of(options))
