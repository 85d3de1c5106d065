"""The cells and rows of the benchmark's Markdown tables."""

import argparse
from collections.abc import Iterator, Sequence

import rivals
from measure import Run

Arguments = argparse.Namespace
Lines = Iterator[str]


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{figure(seconds * scale)} {unit}"


def row(*cells: object) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def header(*titles: str) -> str:
    return row(*titles) + "\n|---" + "|--:" * (len(titles) - 1) + "|"


def run_cells(run: Run) -> list[str]:
    return [*map(duration, run.phases), f"{run.megabytes:.0f}"]


def peer_cells(ours: float, results: Sequence[rivals.Result]) -> list[str]:
    """Each peer's time, and then how many times faster smith is than the best."""
    finished = [result.seconds for result in results if result.seconds is not None]
    cells = [result.note if result.seconds is None else duration(result.seconds) for result in results]
    return [*cells, figure(min(finished) / ours) if finished else ""]


def release_cells(ours: Run, release: Run | None) -> list[str]:
    """The release's time, and how many times faster this tree is."""
    return [duration(release.seconds), figure(release.seconds / ours.seconds)] if release else ["refused", ""]


def without_release(text: str) -> str:
    """The comparison with an earlier release is for whoever runs the benchmark, and not for the manual."""
    lines: list[str] = []
    dropped = range(0)
    for line in text.split("\n"):
        cells = line.split("|")
        titles = [cell.strip() for cell in cells]
        if not line.startswith("|"):
            dropped = range(0)
        elif not lines or not lines[-1].startswith("|"):
            first = next((k for k, title in enumerate(titles) if title.startswith("release")), 0)
            last = next((k for k in range(first, len(titles)) if titles[k].endswith("÷ smith")), 0)
            dropped = range(first, last + 1 if first else 0)
        lines.append("|".join(cell for k, cell in enumerate(cells) if k not in dropped))
    return "\n".join(lines)
