"""The section on the cost of checkpoints."""

import shutil
from functools import partial

from measure import STEADY_ROUNDS, WORK, Run, check_form, in_turns, matrix_file, run_once
from tables import Arguments, Lines, duration, header, row

MATRICES = ("vandermonde-5003", "matching-13-4")
INTERVALS = {"none": None, "default": 300, "1 s": 1}


def fresh_run(name: str, interval: float | None) -> Run:
    folder = WORK / f"checkpoint-{interval}"
    shutil.rmtree(folder, ignore_errors=True)
    saving = () if interval is None else ("--checkpoint", str(folder), "--checkpoint-every", str(interval))
    run = run_once(("form", "--list", matrix_file(name), *saving))
    check_form(name, run)
    return run


def checkpoints(arguments: Arguments) -> Lines:
    """The last column is the same command again, on the folder that the run left."""
    yield header("matrix", "interval", "time", "over none", "of that, saving", "MB on disk", "resumed at the end")
    for name in arguments.matrices or MATRICES:
        commands = (partial(fresh_run, name, interval) for interval in INTERVALS.values())
        runs = in_turns(*commands, at_least=STEADY_ROUNDS)
        for (title, interval), run in zip(INTERVALS.items(), runs, strict=True):
            cells = ["", "", "", ""]
            if interval is not None:
                folder = WORK / f"checkpoint-{interval}"
                sizes = [path.stat().st_size for path in folder.glob("*.ckpt")]
                cells = [f"{run.seconds / runs[0].seconds - 1:+.1%}", duration(run.stats["checkpoints"])]
                cells += [f"{sum(sizes) / 1e6:.1f}", "nothing saved"]
                if len(sizes) > 1:  # one record only names the job
                    resumed = run_once(("form", "--list", matrix_file(name), "--checkpoint", folder))
                    check_form(name, resumed)
                    cells[-1] = duration(resumed.seconds)
                shutil.rmtree(folder)
            yield row(name, title, duration(run.seconds), *cells)
