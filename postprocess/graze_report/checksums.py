"""The checksums that follow a result's HDF5 body. docs/result-format.md has their layout."""
from __future__ import annotations

import os
import struct
import zlib
from typing import BinaryIO

import numpy as np

MAGIC = b"graze checksums\n"
FOOTER = struct.Struct("<qqII16s")
# The signature, a superblock of version 2 with addresses of 8 bytes, and where HDF5's file ends.
SUPERBLOCK = struct.Struct("<10s18xq")
SUPERBLOCK_START = b"\x89HDF\r\n\x1a\n\x02\x08"


class Damage(Exception):
    """The message says where."""


def _read(file: BinaryIO, offset: int, count: int) -> bytes:
    file.seek(offset)
    return file.read(count)


class Checksums:
    def __init__(self, file: BinaryIO, size: int, block: int, trailer: bytes) -> None:
        self._file, self._size, self._block = file, size, block
        self._sums = np.frombuffer(trailer, "<u4", -(-size // block))
        self._checked = np.zeros(len(self._sums), bool)
        index = trailer[self._sums.nbytes:-FOOTER.size].decode().splitlines()
        self._columns = sorted((int(first), int(end)) for first, end, _ in map(str.split, index))

    def check(self, first: int, end: int) -> None:
        """Raises Damage unless the blocks that hold these bytes are as they were written."""
        low, high = first // self._block, -(-end // self._block)
        for block in (low + np.flatnonzero(~self._checked[low:high])).tolist():
            start = block * self._block
            count = min(self._block, self._size - start)
            if zlib.crc32(_read(self._file, start, count)) != self._sums[block]:
                raise Damage(f"bytes {start} to {start + count - 1} do not match their checksum")
            self._checked[block] = True

    def check_structure(self) -> None:
        """All but the long columns. HDF5 may hang on damage here, so this comes before it."""
        start = 0
        for first, end in [*self._columns, (self._size, self._size)]:
            if start < first:
                self.check(start, first)
            start = end


def read_checksums(file: BinaryIO) -> Checksums | None:
    """None for a file that has none. The file must stay open."""
    length = file.seek(0, os.SEEK_END)
    if length < FOOTER.size + SUPERBLOCK.size:
        return None
    size, index, block, total, magic = FOOTER.unpack(_read(file, length - FOOTER.size, FOOTER.size))
    if (magic == MAGIC and min(size, index, block) > 0
            and size + 4 * -(-size // block) + index + FOOTER.size == length):
        trailer = _read(file, size, length - size)
        if zlib.crc32(trailer[:-4 - len(MAGIC)]) == total:
            return Checksums(file, size, block, trailer)
    start, end = SUPERBLOCK.unpack(_read(file, 0, SUPERBLOCK.size))
    if start == SUPERBLOCK_START and end < length:
        raise Damage("it is truncated, extended or changed at its end, where its checksums are")
    return None
