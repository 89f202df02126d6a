"""A study as one file: a zip of a JSON manifest, plain tables and, if asked for, the originals.

The originals are the user's files, and the network before any window or projection. Version 1
always held them. Version 2 holds them only on request, and adds a checksum of the settings.

The reader's guesses and Leiden's results can change between releases, so a study opens from the
tables. The file is as untrusted as any upload: it is read in memory, and holds no code or path.
"""

import io
import json
import lzma
import re
import zipfile
import zlib
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from zicore._checks import positive
from zicore._files import STUDY_MANIFEST
from zicore._version import __version__
from zicore.datasets import CATALOGUE
from zicore.errors import LimitError, ReadError, ZicoreError
from zicore.models.blocks.choice import SEARCHES
from zicore.models.blocks.partition import Blocks, Search, make_blocks
from zicore.network import Network
from zicore.network.tables import network_from_tables, network_tables
from zicore.readers import limits
from zicore.study import words
from zicore.study.code import literal
from zicore.study.settings import File, Settings, Subject
from zicore.study.steps import Known

SUFFIX = ".zicore"
FORMAT_VERSION = 2
MOST_BYTES = 2 * limits.MAX_BYTES
"""Of all that a study holds, unpacked."""

_BLOCKS = "blocks.csv"
_NAME_IN_A_ZIP = 30  # where the first member's name starts
_FILE_SETTINGS = ("attributes", "pair_table", "blocks")
_BROKEN_ZIP = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError)
_BAD_CONTENTS = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError)


def is_saved(name: str, data: bytes) -> bool:
    """Whether a file is a saved study, or is named as one."""
    return name.lower().endswith(SUFFIX) or data.startswith(STUDY_MANIFEST.encode(), _NAME_IN_A_ZIP)


def holds_originals(path: Path) -> bool:
    """Whether there is a study at this path with data that a plain save leaves out."""
    with suppress(*_BROKEN_ZIP, *_BAD_CONTENTS), zipfile.ZipFile(path) as archive:
        is_own = json.loads(archive.read(STUDY_MANIFEST))["dataset"] is None
        folders = {name.partition("/")[0] for name in archive.namelist()}
        return "files" in folders or (is_own and "whole" in folders)
    return False


def packed(study: Subject, with_files: bool) -> bytes:
    settings, network, blocks = study.settings, study.network, study.blocks
    if with_files and not settings.has_originals:
        raise ZicoreError(
            "This study was saved without its original files, so it cannot add them. Make it "
            "anew from those files."
        )
    members: dict[str, bytes] = {}

    def kept(file: File) -> dict[str, str]:
        if not with_files:
            return {"name": file.name}
        member = f"files/{len(members) + 1}-" + re.sub(r"[^\w.-]", "_", file.name)[-80:]
        members[member] = file.data
        return {"name": file.name, "member": member}

    keywords = settings.keywords()
    if not isinstance(settings.blocks, str | File if with_files else str):
        keywords["blocks"] = None  # they are those of the table
    if side := words.projected_side(study):
        keywords["project"] = side
    manifest: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "written_by": f"zicore {__version__}",
        "dataset": settings.dataset,
        "files": [kept(file) for file in settings.files],
        "settings": {k: kept(v) if isinstance(v, File) else v for k, v in keywords.items()},
        "blocks": {
            "method": blocks.method,
            "labels": list(blocks.labels),
            "search": blocks.search and asdict(blocks.search),
            "found_on": blocks.found_on == network.counts_digest,
        },
    }
    manifest["checksum"] = _checksum(manifest)
    networks = {"network": network}
    if with_files and study.whole is not network and settings.cut == Settings.cut:
        networks["whole"] = study.whole
    for folder, one in networks.items():
        manifest[folder], tables = network_tables(one)
        members |= {f"{folder}/{name}": data for name, data in tables.items()}
    members[_BLOCKS] = "\n".join(["block", *map(str, blocks.membership.tolist()), ""]).encode()
    members = {STUDY_MANIFEST: json.dumps(manifest, indent=1, default=literal).encode()} | members
    _check_size(sum(map(len, members.values())))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, compresslevel=1)
    _check_size(2 * buffer.tell())  # a file of over half the limit would not be opened
    return buffer.getvalue()


def unpacked(file: File) -> Known:
    members = _members(file.data)
    try:
        manifest = json.loads(members[STUDY_MANIFEST])
        if (version := manifest["format_version"]) > FORMAT_VERSION:
            raise LimitError(
                f"This study has format version {int(version)}, from a newer zicore. This one "
                f"({__version__}) opens up to version {FORMAT_VERSION}. Update zicore to open it."
            )
        if version not in (1, FORMAT_VERSION):
            raise ValueError(version)
        network = _network("network", manifest, members)
        whole = _network("whole", manifest, members) if "whole" in manifest else network
        blocks = _blocks(manifest["blocks"], members[_BLOCKS], network)
        settings = _settings(manifest, members, blocks)
        if "whole" not in manifest:
            settings = replace(settings, cut=(settings.window, settings.reading.project))
        if version == 1:
            as_saved = _agrees(settings, whole, network, blocks)
        else:
            as_saved = manifest["checksum"] == _checksum(manifest)
        if as_saved:
            return Known(replace(settings, saved=(file.name, settings)), whole, network, blocks)
    except LimitError:
        raise
    except (*_BAD_CONTENTS, RecursionError) as error:
        cause = f" {error}" if isinstance(error, ZicoreError) else ""
        raise ReadError(
            f"This study is damaged: its contents do not fit together.{cause} Save it again, or "
            "open the original data."
        ) from error
    raise ReadError(
        "This study's settings were edited after it was saved, and its tables do not follow them. "
        "Open the file as it was saved, and change the settings in zicore."
    )


def _members(data: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            if STUDY_MANIFEST in archive.namelist():
                limits.check_limit(len(entries), 2 * limits.MAX_MEMBERS, "files")
                _check_size(sum(entry.file_size for entry in entries))
                return {entry.filename: _member(archive, entry) for entry in entries}
    except ZicoreError:
        raise
    except (*_BROKEN_ZIP, *_BAD_CONTENTS) as error:
        if is_saved("", data):
            raise ReadError(
                "This study is cut short or damaged. Copy it again, or save it anew."
            ) from error
    raise ReadError(
        "This is no saved study. Give a file that Save or `zicore save` wrote. If it holds a "
        f"network, give it a name that does not end in {SUFFIX}, and open it as one."
    )


def _member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """No more is unpacked than the entry declares."""
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError(entry.compress_type)
    with archive.open(entry) as stream:
        return stream.read(entry.file_size + 1)


def _check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise LimitError(
            f"The study is past the limit of {MOST_BYTES:,} bytes, unpacked. Save a part of the "
            "data, or add up repeated pairs first."
        )


def _network(folder: str, manifest: dict[str, Any], members: dict[str, bytes]) -> Network:
    tables = {name.removeprefix(f"{folder}/"): data for name, data in members.items()}
    return network_from_tables(manifest[folder], tables)


def _blocks(described: dict[str, Any], table: bytes, network: Network) -> Blocks:
    if table.count(b"\n") != network.nodes + 1:
        raise ValueError("one block a node")
    membership, labels = np.array(table.split()[1:]).astype(np.int64), described["labels"]
    sound = all(type(label) in (int, str) for label in labels) and len({*labels}) == len(labels)
    if not sound or len(membership) != network.nodes or membership.min() < 0:
        raise ValueError("the labels")
    blocks = make_blocks(network, membership, str(described["method"]), labels)
    if (search := described["search"]) is None:
        return blocks
    resolution = positive(search["resolution"], "resolution", 1)
    search = Search(
        SEARCHES[SEARCHES.index(search["method"])], resolution, bool(search["dispersed"])
    )
    found_on = network.counts_digest if described["found_on"] else ""
    return replace(blocks, search=search, found_on=found_on)


def _settings(manifest: dict[str, Any], members: dict[str, bytes], blocks: Blocks) -> Settings:
    def file(entry: dict[str, str]) -> File:
        data = members[entry["member"]] if "member" in entry else b""
        return File(re.split(r"[/\\]", entry["name"])[-1] or "network", data)

    keywords = dict(manifest["settings"])
    if manifest["format_version"] == 1 and manifest["files"]:
        keywords.setdefault("unobserved", False)  # the default when it was saved
    for name in keywords.keys() & _FILE_SETTINGS:
        # Anything but a file would be taken for a path.
        if name == "blocks" and not isinstance(keywords[name], dict):
            keywords[name] = blocks if keywords[name] is None else str(keywords[name])
        else:
            keywords[name] = file(keywords[name])
    dataset = None if manifest["dataset"] is None else CATALOGUE[manifest["dataset"]].code
    return Settings(dataset, tuple(map(file, manifest["files"]))).changed(**keywords)


def _checksum(manifest: dict[str, Any]) -> int:
    """It shows an edit by hand, and is no signature."""
    chosen = [manifest[key] for key in ("dataset", "files", "settings")]
    return zlib.crc32(json.dumps(chosen, sort_keys=True, default=literal).encode())


def _agrees(settings: Settings, whole: Network, network: Network, blocks: Blocks) -> bool:
    """Whether the tables show what the settings say, as far as they can without a checksum."""
    options, search = settings.reading, blocks.search
    inside = whole.between(*settings.window) if settings.window else whole
    if settings.blocks == "leiden" and (not search or search.resolution != settings.resolution):
        return False
    if isinstance(settings.blocks, str) and (settings.blocks in SEARCHES) != bool(search):
        return False
    if options.project is not None:
        return whole.two_mode and not network.two_mode
    direction = whole.two_mode or options.directed in (None, whole.directed)
    return direction and inside.edges == network.edges
