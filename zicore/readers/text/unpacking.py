"""Opens gzip, bzip2, xz, zip and tar, within the limits."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Iterator
from typing import Any

from zicore._files import STUDY_MANIFEST
from zicore.errors import ReadError
from zicore.readers import limits
from zicore.readers.causes import parsing

_COMPRESSORS: dict[bytes, Any] = {
    rb"\x1f\x8b": gzip,
    rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)": bz2,
    rb"\xfd7zXZ\x00": lzma,
}
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_SYSTEM_FILE = re.compile(r"(?:^|/)(?:__MACOSX/|\.[^/]*$|Thumbs\.db$)")
_STEP = 2**22


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def unpack(data: bytes) -> dict[str, bytes]:
    """The files inside `data` by name. One that is not in an archive has the empty name."""
    with parsing("archive"):
        return dict(_Unpacker().files("", data, 0))


class _Unpacker:
    """Counts what comes out of one file, over all the archives within it."""

    size = count = 0

    def files(self, name: str, data: bytes, depth: int) -> Iterator[tuple[str, bytes]]:
        limits.check_limit(depth, limits.MAX_PACKING, "archives within each other")
        members = self._members(data)
        if members is None:
            yield name, data
        for inner, content in (members or {}).items():
            if not _SYSTEM_FILE.search(inner):
                yield from self.files(f"{name}/{inner}".strip("/"), content, depth + 1)

    def _spend(self, size: int, count: int = 0) -> None:
        self.size += size
        self.count += count
        limits.check_limit(self.size, limits.MAX_BYTES, "bytes when unpacked")
        limits.check_limit(self.count, limits.MAX_MEMBERS, "files in an archive")

    def _members(self, data: bytes) -> dict[str, bytes] | None:
        for signature, module in _COMPRESSORS.items():
            if re.match(signature, data):
                with module.open(io.BytesIO(data)) as stream:
                    # It is measured first and nothing is kept, so a refusal needs little memory.
                    while piece := stream.read(_STEP):
                        self._spend(len(piece))
                return {"": module.decompress(data)}
        if is_zip(data):
            return self._zip(zipfile.ZipFile(io.BytesIO(data)))
        if data[257:262] != b"ustar" or b"\0" not in data[:257]:
            return None
        members = {}
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
            for entry in archive:
                self._spend(0, 1)
                if entry.isfile() and not entry.issparse():
                    members[entry.name] = data[entry.offset_data : entry.offset_data + entry.size]
        return members

    def _zip(self, archive: zipfile.ZipFile) -> dict[str, bytes] | None:
        entries = [entry for entry in archive.infolist() if not entry.is_dir()]
        # No more than the declared size is read below, so the sum bounds what comes out.
        self._spend(sum(entry.file_size for entry in entries))
        if _WORKBOOK_PARTS.intersection(archive.namelist()):
            return None
        if STUDY_MANIFEST in archive.namelist():
            raise ReadError(
                "This is a saved study, and no plain network. Open it with open_study, or "
                "give it alone to a command or to the dashboard."
            )
        self._spend(0, sum(not _SYSTEM_FILE.search(entry.filename) for entry in entries))
        return {e.filename: archive.open(e.filename).read(e.file_size) for e in entries}
