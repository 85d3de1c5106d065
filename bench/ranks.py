"""The section on MPI: ranks of one thread on this machine, and a model of a cluster from what they count."""

import math
import os
import re
import subprocess
import sys
from dataclasses import dataclass
from functools import partial

from measure import BUILD, STEADY_ROUNDS, WORK, Run, check_form, in_turns, matrix_file, run_process
from tables import Arguments, Lines, duration, figure, header, row

MATRICES = ("vandermonde-5003", "random-3000-8-1", "lowrank-2000-1000-1", "random-200-1024-1", "regular-20000-4-1")
MPIRUN = ("mpirun", "--quiet", "--oversubscribe", "--bind-to", "none", "--allow-run-as-root")
RANKS = (1, 2, 4)

# The cluster of the model.
ORDER = 100_000
SPEED_UP_IN_NODE = 15
LATENCY = 5e-6
BYTES_PER_SECOND = 3e9


@dataclass(frozen=True)
class Traffic:
    transfers: int
    received: int


def run_on_ranks(name: str, ranks: int, traffic: dict[int, Traffic]) -> Run:
    """The time is the first rank's own, which leaves out the start of MPI. The memory is that of the largest rank."""
    command = (*MPIRUN, "-n", str(ranks), BUILD / "smith-mpi", "form", "--list", matrix_file(name), "--threads", "1")
    status, run, errors = run_process((*command, "--stats"), WORK / "output", dict(os.environ), None)
    if status != 0:
        sys.exit(f"smith-mpi failed on {name}:\n{errors}")
    check_form(name, run)
    if counts := re.search(r"made (\d+) transfers, and each received up to (\d+) bytes", errors):
        traffic[ranks] = Traffic(*map(int, counts.groups()))
    return Run(run.stats["total"], run.megabytes, run.stats, run.output)


def run_beside_another(name: str) -> Run:
    """One rank, while a second process does the same and so takes its share of the caches and the memory's speed."""
    command = (BUILD / "smith", "form", matrix_file(name), "--threads", "1")
    with subprocess.Popen(command, stdout=subprocess.DEVNULL):
        return run_on_ranks(name, 1, {})


def model(order: int, one: Run, two: Run, traffic: Traffic) -> Lines:
    scale = ORDER / order
    # Whatever two ranks take beyond half of one is put down to work that each repeats.
    repeated = max(0.0, 2 * two.seconds - one.seconds)
    # The rounding errors of the bound leave a gap of about this many bits, and a prime costs a third of the inverse.
    primes = ORDER**2 * 2**-26 / math.log(2) / 15
    divided = (one.seconds - repeated + primes * one.stats["inverse mod p"] / 3) * scale**3
    # Each of four ranks received three quarters of what was gathered, and a prime gathers one matrix in all.
    received = traffic.received * 4 / 3 * scale**2 + primes * ORDER**2
    yield (
        f"Beside a second run, one rank takes {duration(one.seconds)} at order {order}, and by that measure each "
        f"of two repeats {100 * repeated / one.seconds:.0f}% of the work. The model, not a measurement:\n"
    )
    yield header(f"nodes, order {ORDER:,}", "divided work", "repeated work", "latency", "bandwidth", "sum", "GB a node")
    for nodes in (16, 64):
        parts = [
            divided / nodes / SPEED_UP_IN_NODE,
            repeated * scale**2,
            traffic.transfers * scale * math.log2(nodes) * LATENCY,
            received / BYTES_PER_SECOND,
        ]
        yield row(nodes, *map(duration, [*parts, sum(parts)]), figure(one.megabytes * scale**2 / nodes / 1e3))


def ranks(arguments: Arguments) -> Lines:
    titles = [f"{count} ranks, MB" for count in RANKS[1:]]
    yield header("matrix", "1 rank", "2 ranks", "speed-up", "1 rank, MB", *titles, "transfers", "MB received")
    measured = None
    for name in arguments.matrices or MATRICES:
        traffic: dict[int, Traffic] = {}
        commands = [partial(run_on_ranks, name, count, traffic) for count in RANKS]
        commands += [partial(run_beside_another, name)] if name == "vandermonde-5003" else []
        one, two, four, *beside = in_turns(*commands, at_least=STEADY_ROUNDS)
        if beside:
            measured = beside[0], two, traffic[4]
        times = [duration(one.seconds), duration(two.seconds), f"{one.seconds / two.seconds:.2f}"]
        sizes = [f"{run.megabytes:.0f}" for run in (one, two, four)]
        yield row(name, *times, *sizes, traffic[4].transfers, f"{traffic[4].received / 1e6:.0f}")
    if measured:
        yield ""
        yield from model(5003, *measured)
