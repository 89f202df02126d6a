"""Each example on the formats page gives the network that is printed under it."""

import re
from pathlib import Path

import pytest

from zicore import read_network

PAGE = (Path(__file__).parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```csv\n(.*?)```\n\n(.*?)\.\n", PAGE, re.DOTALL)


@pytest.mark.parametrize(("text", "printed"), EXAMPLES, ids=range(len(EXAMPLES)))
def test_example(text, printed):
    network = read_network(text.encode())
    kind = ", two-mode" if network.two_mode else ", directed" if network.directed else ""
    assert f"{network.nodes} nodes, {network.links} links, {network.edges} edges{kind}" == printed
    assert not network.doubts or ": " in text
