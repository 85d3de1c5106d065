"""The section on many cores: speed-ups predicted by bench_span, beside the one that two cores give."""

import subprocess
from functools import partial

from measure import BUILD, STEADY_ROUNDS, check_form, in_turns, matrix_file, run_once
from tables import Arguments, Lines, duration, figure, header, row

CORES = (2, 8, 32, 128)
MATRICES = (
    "vandermonde-5003", "vandermonde-1009", "hilbert-200", "random-200-1024-1", "random-1000-8-1",
    "random-50-10000-1", "matching-13-4",
)  # fmt: skip


def rehearse(name: str, count: int) -> tuple[float, float]:
    """The predicted time on that many cores, and its serial part."""
    output = subprocess.check_output([BUILD / "bench/bench_span", matrix_file(name), str(count)], text=True)
    _, serial, predicted = map(float, output.splitlines()[1].split()[:3])
    return predicted, serial


def cores(arguments: Arguments) -> Lines:
    """Each prediction is set against a rehearsal on one core, so work that the sharing adds counts against it."""
    titles = (f"predicted on {count}" for count in CORES)
    yield header("matrix", "one thread", "measured on 2", *titles, f"serial on {CORES[-1]}")
    for name in arguments.matrices or MATRICES:
        command = "form", "--list", matrix_file(name), "--threads"
        one, two = in_turns(*(partial(run_once, (*command, count)) for count in ("1", "2")), at_least=STEADY_ROUNDS)
        check_form(name, two)
        rounds = [[rehearse(name, count) for count in (1, *CORES)] for _ in range(STEADY_ROUNDS)]
        (alone, _), *predictions = map(min, zip(*rounds, strict=True))
        speed_ups = (figure(alone / seconds) for seconds, _ in predictions)
        serial = f"{figure(100 * predictions[-1][1] / alone)}%"
        yield row(name, duration(one.seconds), figure(one.seconds / two.seconds), *speed_ups, serial)
