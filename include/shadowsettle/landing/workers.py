"""Shares the reading of many files, or of large ones, among processes."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool

from shadowsettle.landing import validation
from shadowsettle.landing.loader import Loader
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

# Work is measured in bytes, and each file costs about as much as reading this many.
FILE_COST = 20_000
CHUNK_COST = 5_000_000
WORTH_A_PROCESS = 30_000_000

_loader: Loader | None = None


def cost(sizes: Mapping[int, int]) -> int:
    return sum(sizes.values()) + FILE_COST * len(sizes)


def process_count(settings: Settings, sizes: Mapping[int, int]) -> int:
    return max(1, min(settings.workers, len(sizes), cost(sizes) // WORTH_A_PROCESS))


def cut(sizes: Mapping[int, int], limit: float) -> list[list[int]]:
    """Splits the file ids, in order, into chunks. Each chunk ends once its cost reaches the limit."""
    chunks: list[list[int]] = []
    filled = limit
    for file_id, size in sizes.items():
        if filled >= limit:
            chunks.append([])
            filled = 0
        chunks[-1].append(file_id)
        filled += size + FILE_COST
    return chunks


def load_all(settings: Settings, sizes: Mapping[int, int], advance: Callable[[int], None]) -> list[str]:
    """Reads the files, telling `advance` how many more are done. Returns the loaders' failures."""
    chunks = cut(sizes, CHUNK_COST)
    processes = process_count(settings, sizes)
    failures = []
    if cost(sizes) < WORTH_A_PROCESS:
        with connect(settings) as connection:
            loader = Loader(settings, connection)
            for chunk in chunks:
                failures += loader.load(chunk)
                advance(len(chunk))
        return failures
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _start_worker)
    try:
        counts = {pool.submit(_load_chunk, settings, chunk): len(chunk) for chunk in chunks}
        validation.context_of_process()  # The gates come next, and this process has nothing else to do.
        for done in as_completed(counts):
            failures += done.result()
            advance(counts[done])
    except BrokenProcessPool:
        failures.append("A loading process ended early. If memory ran out, lower the workers setting.")
    finally:
        pool.shutdown(cancel_futures=True)
    return failures


def _start_worker() -> None:
    """Makes a worker end at once on Ctrl-C, or when its parent does. PostgreSQL rolls back its unfinished file."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _load_chunk(settings: Settings, file_ids: list[int]) -> list[str]:
    global _loader
    _loader = _loader or Loader(settings, connect(settings))
    return _loader.load(file_ids)
