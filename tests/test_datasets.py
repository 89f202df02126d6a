"""The catalogue: bundled networks, published files, and downloads from a server on loopback."""

import errno
import gzip
import hashlib
import threading
from dataclasses import replace
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import networkx as nx
import pandas as pd
import pytest

from tests.readers.networks import counts, spelt
from tests.shared import CODES, reference, shared
from zicore import ReadError, ZicoreError
from zicore.datasets import CATALOGUE, catalogue, store
from zicore.datasets.catalogue import recognise
from zicore.datasets.loading import load_dataset
from zicore.datasets.store import at_hand, fetch

CONTACTS = gzip.compress(b"20 1 2\n40 2 1\n60 2 3\n")
GROUPS = b"1\tA\n2\tA\n3\tB\n4\tB\n"
CUT = b"cut"


class Handler(SimpleHTTPRequestHandler):
    def copyfile(self, source, output):
        """A file that starts with `CUT` breaks off before the length that was promised."""
        data = source.read()
        output.write(data[:9] if data.startswith(CUT) else data)


@pytest.fixture(autouse=True)
def nothing_stored(tmp_path, monkeypatch):
    monkeypatch.delenv("ZICORE_DATA", raising=False)
    monkeypatch.setattr(store, "cache_folder", lambda: tmp_path / "cache")


@pytest.fixture
def published(monkeypatch):
    monkeypatch.setenv("ZICORE_DATA", str(shared("sociopatterns")))


@pytest.fixture
def site(tmp_path, monkeypatch):
    """The folder that a local server serves. The catalogue's WP is a tiny list in it."""
    folder = tmp_path / "site"
    folder.mkdir()
    (folder / "wp.gz").write_bytes(CONTACTS)
    (folder / "groups.txt").write_bytes(GROUPS)
    sums = [hashlib.sha256(data).hexdigest() for data in (CONTACTS, GROUPS)]
    entry = replace(CATALOGUE["WP"], file="wp.gz", sha256=sums[0], metadata=("groups.txt", sums[1]))
    monkeypatch.setattr(catalogue, "CATALOGUE", {"WP": entry})
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    handler = partial(Handler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        monkeypatch.setattr(catalogue, "ADDRESS", f"http://127.0.0.1:{server.server_port}/")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield folder
        server.shutdown()


@pytest.mark.usefixtures("published")
@pytest.mark.parametrize("code", CODES)
def test_the_papers_networks(code):
    network, values = load_dataset(code), reference(code)
    for key in ("nodes", "links", "edges", "loops"):
        assert getattr(network, key) == values[key]
    blocks = pd.read_csv(shared(f"reference/{code}-blocks.csv"), dtype=str)
    assert set(network.names) == set(blocks["node"])
    assert network.time_span is not None


@pytest.mark.usefixtures("published")
def test_households_kept_apart():
    network = load_dataset("KH75")
    assert (network.nodes, network.links, network.edges) == (75, 576, 32643)
    assert set(network.attributes["household"]) == set("BEFHL")


@pytest.mark.parametrize(
    ("code", "graph"), [("karate", nx.karate_club_graph), ("lesmis", nx.les_miserables_graph)]
)
def test_the_classics_agree_with_networkx(code, graph):
    edges = graph().edges(data="weight")
    assert counts(load_dataset(code)) == {tuple(sorted(map(str, e[:2]))): e[2] for e in edges}


@pytest.mark.parametrize(
    ("code", "group", "groups"),
    [("HO", "role", 4), ("HS12", "class", 5), ("LyonSchool", "class", 11), ("karate", "club", 2)],
)
def test_bundled_networks_have_their_groups(code, group, groups):
    assert at_hand(code)
    assert load_dataset(code.lower()).attributes[group].nunique() == groups


def test_an_unknown_code_lists_the_catalogue():
    with pytest.raises(ReadError, match="HS13, SFHH"):
        load_dataset("HS14")


def test_published_files_are_recognised():
    for entry in filter(lambda entry: entry.file, CATALOGUE.values()):
        data = shared(f"sociopatterns/{entry.file}").read_bytes()
        assert recognise(data) == {"KH": "KH75"}.get(entry.code, entry.code)
        assert recognise(data + b"\n") is None


def test_nothing_is_downloaded_unasked(site):
    with pytest.raises(ReadError, match=r"Get wp.gz from http://127.0.0.1:\d+/wp.gz"):
        load_dataset("WP")
    assert not at_hand("WP")


def test_a_download_is_kept(site):
    shares = []
    network = load_dataset("WP", download=True, progress=shares.append)
    assert spelt(network) == "1-2:2 2-3:1"
    assert list(network.attributes["department"]) == ["A", "A", "B"]
    assert shares[-1] == 1
    (site / "wp.gz").unlink()
    assert spelt(load_dataset("WP")) == spelt(network)


def test_a_file_that_changes_is_no_longer_at_hand(site):
    fetch("WP")
    assert at_hand("WP")
    (store.cache_folder() / "wp.gz").write_bytes(b"something else")
    assert not at_hand("WP")


def test_missing_metadata_are_said_and_fetched_again(site):
    (site / "groups.txt").unlink()
    network = load_dataset("WP", download=True)
    assert network.attributes.shape == (3, 0)
    assert "attributes failed" in network.notes[0]
    assert "--download WP" in load_dataset("WP").notes[-1]
    (site / "groups.txt").write_bytes(GROUPS)
    network = load_dataset("WP", download=True)
    assert network.attributes.shape == (3, 1)
    assert not any("attributes" in note for note in network.notes)


@pytest.mark.parametrize(
    ("served", "cause"),
    [
        (None, "404"),
        (b"?", "checksum differs"),
        (b"\n<!DOCTYPE html><form>Sign in</form>", "wants a login"),
        (CUT + CONTACTS, "IncompleteRead"),
    ],
)
def test_a_failed_download_names_its_cause_and_what_to_get(site, served, cause):
    (site / "wp.gz").write_bytes(served) if served else (site / "wp.gz").unlink()
    with pytest.raises(ReadError, match=rf"failed.*{cause}.*Get wp.gz from http"):
        fetch("WP")
    assert not at_hand("WP")


def test_a_full_disk_is_named_and_leaves_nothing_behind(site, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(ReadError, match="the disk is full"):
        fetch("WP")
    assert not list(store.cache_folder().iterdir())


def test_a_second_address_serves_where_the_first_fails(site, monkeypatch):
    monkeypatch.setattr(store, "MIRRORS", {catalogue.ADDRESS: [catalogue.ADDRESS + "mirror/"]})
    (site / "mirror").mkdir()
    (site / "wp.gz").rename(site / "mirror" / "wp.gz")
    assert load_dataset("WP", download=True).edges == 3


def test_progress_can_stop_a_download(site):
    def stop(share):
        raise ZicoreError("stopped")

    with pytest.raises(ZicoreError, match="stopped"):
        fetch("WP", stop)
    assert not at_hand("WP")


def test_an_altered_file_is_not_used(site, monkeypatch):
    monkeypatch.setenv("ZICORE_DATA", str(site))
    assert at_hand("WP")
    (site / "wp.gz").write_bytes(gzip.compress(b"20 1 2\n"))
    assert not at_hand("WP")


def test_the_wards_nights_fall_where_its_description_says():
    hour = load_dataset("HO").events.time // 3600 % 24
    assert "09:00 to 18:00" in CATALOGUE["HO"].description
    assert ((hour >= 9) & (hour < 18)).mean() < 0.03
