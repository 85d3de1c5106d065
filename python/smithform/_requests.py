"""Calling the table of operations, and answering Ctrl-C meanwhile.

One gcd of millions of bits takes GMP seconds, in which nothing can be asked. So such work is done on another thread,
which is left behind on Ctrl-C, and stops at its next report of progress.
"""

from __future__ import annotations

import queue
import threading
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from . import _core
from ._results import Modulus, is_main_thread

Result = TypeVar("Result")
Parts = dict[str, Any]
_SECONDS_BETWEEN_CHECKS = 0.1


def compute(request: str, inputs: tuple[_core.Stored, ...], options: Mapping[str, Any], modulus: Modulus = ()) -> Parts:
    """The named parts of the result, as docs/c.md lists them for each request."""
    parts = _core.compute(request, inputs, modulus, True, options)
    if parts is None:
        parts = interruptibly(lambda keywords: _core.compute(request, inputs, modulus, False, keywords), options)
    assert parts is not None
    return parts


def _has_started(target: Callable[[], None]) -> bool:
    try:
        threading.Thread(target=target, name="smithform", daemon=True).start()
    except RuntimeError:  # the system has no room for its stack
        return False
    return True


def interruptibly(work: Callable[[Mapping[str, Any]], Result], options: Mapping[str, Any]) -> Result:
    """work(options), which Ctrl-C does not wait for. Progress is still reported on this thread."""
    progress = options.get("progress")
    if not is_main_thread() or not (progress is None or callable(progress)):
        return work(options)
    events: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    is_wanted = True

    def report(state: object) -> None:
        if not is_wanted:
            raise KeyboardInterrupt
        events.put(("progress", state))

    def run() -> None:
        try:
            events.put(("result", work({**options, "progress": report})))
        except BaseException as error:
            events.put(("error", error))

    try:
        if not _has_started(run):
            return work(options)
        while True:
            try:
                kind, value = events.get(timeout=_SECONDS_BETWEEN_CHECKS)
            except queue.Empty:
                continue
            if kind == "error":
                raise value
            if kind == "result":
                result: Result = value
                return result
            if progress is not None:
                progress(value)
    finally:
        is_wanted = False
