"""Keeps the bytes of every file received, named by their SHA-256."""

import hashlib
import os
import uuid
from pathlib import Path
from typing import IO

from shadowsettle.settings import Settings

BLOCK_BYTES = 2**20


def path_of(settings: Settings, sha256: str) -> Path:
    return settings.archive / sha256[:2] / sha256


def store(settings: Settings, stream: IO[bytes], *, is_only_copy: bool) -> tuple[str, int]:
    """Returns the hash and the size. An only copy is on the disk before this returns."""
    digest, size = hashlib.sha256(), 0
    draft = settings.archive / f".{uuid.uuid4().hex}"
    try:
        with draft.open("wb") as copy:
            while block := stream.read(BLOCK_BYTES):
                digest.update(block)
                size += copy.write(block)
            if is_only_copy:
                copy.flush()
                os.fsync(copy.fileno())
        path = path_of(settings, digest.hexdigest())
        path.parent.mkdir(exist_ok=True)
        draft.replace(path)
    except BaseException:
        draft.unlink(missing_ok=True)
        raise
    return digest.hexdigest(), size
