"""`--figures` writes each figure of a command, or says before any work what it lacks."""

import os
import shutil
import sys
from xml.etree import ElementTree

import pytest

from tests.shared import unavailable
from zicore.cli import main


@pytest.mark.slow
def test_each_figure_is_written_with_names_as_text(tmp_path, monkeypatch):
    browser = os.environ.get("ZICORE_CHROMIUM") or shutil.which("chromium")
    if not browser or sys.platform == "win32":
        unavailable("it needs Chromium and a shell")
    offline = tmp_path / "browser"
    offline.write_text(f'#!/bin/sh\nexec "{browser}" --disable-background-networking "$@"\n')
    offline.chmod(0o755)
    monkeypatch.setenv("BROWSER_PATH", str(offline))
    blocks = tmp_path / "blocks.csv"
    blocks.write_text("node,block\n" + "".join(f"{n},${n % 2}$ <b>\n" for n in range(34)))
    flags = ["--blocks", str(blocks), "--realisations", "5", "--format", "svg"]
    assert main(["compare", "karate", *flags, "--figures", str(tmp_path / "new")]) == 0
    texts = {
        file.stem: " ".join(ElementTree.parse(file).getroot().itertext())
        for file in (tmp_path / "new").iterdir()
    }
    assert {"edge-counts", "matrices", "networks", "captured"} <= set(texts)
    assert "zi-DCSBM" in texts["edge-counts"]
    assert "$1$ <b>" in texts["networks"]


@pytest.mark.parametrize("missing", ["Kaleido", "Chromium"])
def test_what_is_missing_is_named_before_any_work(missing, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("zicore.cli.inputs.Study", None)
    if missing == "Kaleido":
        monkeypatch.setitem(sys.modules, "kaleido", None)
    else:
        monkeypatch.setattr("choreographer.browsers.Chromium.find_browser", lambda **_: None)
    assert main(["compare", "karate", "--figures", str(tmp_path)]) == 2
    assert missing in capsys.readouterr().err


def test_help_leads_with_the_commands_own_flags(capsys):
    with pytest.raises(SystemExit):
        main(["forecast", "--help"])
    words = capsys.readouterr().out
    assert words.index("--effort") < words.index("--figures") < words.index("--source")
