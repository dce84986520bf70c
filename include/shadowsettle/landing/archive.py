"""Keeps the bytes of every file received, named by their SHA-256."""

import filecmp
import hashlib
import os
import uuid
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import IO

from shadowsettle.settings import Settings

BLOCK_BYTES = 2**20
FLUSHES_AT_ONCE = 16  # A file system commits the flushes that are waiting together.


def path_of(settings: Settings, sha256: str) -> Path:
    return settings.archive / sha256[:2] / sha256


def store(settings: Settings, stream: IO[bytes]) -> tuple[str, int]:
    """Copies a stream into the archive, and gives its hash and size. A power cut can lose it until `flush`."""
    digest, size = hashlib.sha256(), 0
    draft = settings.archive / f".{uuid.uuid4().hex}"
    try:
        with draft.open("wb") as copy:
            while block := stream.read(BLOCK_BYTES):
                digest.update(block)
                size += copy.write(block)
        path = path_of(settings, digest.hexdigest())
        path.parent.mkdir(exist_ok=True)
        # Keep an identical copy that is already there. It may be an earlier file's only copy, and the new one is not
        # yet safely on the disk.
        if not (path.is_file() and filecmp.cmp(draft, path, shallow=False)):
            draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return digest.hexdigest(), size


def flush(settings: Settings, hashes: Iterable[str]) -> None:
    """Returns once these copies, and their names, are on the disk."""
    copies = {path_of(settings, sha256) for sha256 in hashes}
    if copies:
        folders = {copy.parent for copy in copies} | {settings.archive, settings.home}
        with ThreadPoolExecutor(FLUSHES_AT_ONCE) as pool:
            list(pool.map(_flush, [*copies, *folders]))


def clear_drafts(settings: Settings) -> None:
    """Removes what a killed receiver was writing. No other receiver may be at work."""
    for draft in settings.archive.glob("." + "[0-9a-f]" * 32):
        draft.unlink(missing_ok=True)


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
