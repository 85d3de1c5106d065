"""Living in a Python process: threads, signals, other packages' libraries, and the command."""

import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from flint import fmpz_mat

import smithform as sf


def random_array(n, seed=0):
    return np.random.default_rng(seed).integers(-100, 100, (n, n))


def python(*arguments, stdin=""):
    command = [sys.executable, *arguments]
    return subprocess.run(command, input=stdin, capture_output=True, text=True, timeout=120, check=False)


def test_progress_comes_on_the_callers_thread():
    seen = []
    sf.invariant_factors(random_array(300), progress=lambda p: seen.append((threading.get_ident(), p)))
    assert seen
    for thread, progress in seen:
        assert thread == threading.get_ident() and isinstance(progress.phase, str)
        assert all(fraction is None or 0 <= fraction <= 1 for fraction in progress[1:])


def test_what_progress_raises_passes_through():
    with pytest.raises(ZeroDivisionError):
        sf.invariant_factors(random_array(300), progress=lambda _: 1 // 0)


def test_ctrl_c_from_a_thread_that_needs_the_gil():
    """The signal is sent only if the GIL is released, and the call takes minutes unless it then stops."""
    a = sf.Matrix(np.random.default_rng(0).integers(-(2**62), 2**62, (2000, 2000)))
    timer = threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            sf.hermite_form(a, method="bls", threads=1)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    assert sf.invariant_factors([[2, 0], [0, 3]]) == [1, 6]


class StopError(Exception):
    pass


@pytest.mark.parametrize(
    "call",
    [
        lambda: sf.transform([[3**700000, 5**500000], [7**400000, 2**1100000 + 1]]),
        lambda: sf.abelianize("<a,b|a^{3^{700000}}b^{5^{500000}+2},a^{7^{400000}}b^2>", generators=True),
    ],
)
def test_work_on_long_integers_is_left_behind_by_a_signal(call):
    workers = []

    def stop(*_):
        workers.extend(thread for thread in threading.enumerate() if thread.name == "smithform")
        if workers:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise StopError

    previous = signal.signal(signal.SIGALRM, stop)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.002, 0.002)
        with pytest.raises(StopError):
            call()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    while workers[0] in threading.enumerate():
        time.sleep(0.01)


def test_work_on_long_integers_reports_as_any_other():
    x, stats, threads = 3**40000, sf.Stats(), set()
    a = [[x, 1], [0, 2 * x]]
    assert sf.determinant(a, stats=stats, progress=lambda _: threads.add(threading.get_ident())) == 2 * x * x
    assert stats.proof and threads <= {threading.get_ident()}
    with pytest.raises(ValueError, match="no determinant"):
        sf.determinant([[x, 1]])
    with pytest.raises(TypeError, match="callable"):
        sf.determinant(a, progress=1)


def test_threads_beside_numpys_blas_and_python_flint():
    def job(seed):
        a = random_array(120, seed)
        assert (a.astype(float) @ a.astype(float) == a @ a).all()
        return sf.determinant(a) == fmpz_mat(a.tolist()).det()

    with ThreadPoolExecutor(3) as pool:
        assert all(pool.map(job, range(6)))


def test_no_other_package_is_imported_and_a_forked_child_works():
    done = python(
        "-c",
        """if True:
        import multiprocessing, random, sys, smithform
        a = smithform.Matrix([[random.Random(i * 300 + j).randrange(99) for j in range(200)] for i in range(200)])
        expected = smithform.determinant(a, threads=2)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert pool.apply(smithform.determinant, [a], {"threads": 2}) == expected
        print({"numpy", "scipy", "sympy", "flint", "typing_extensions"} & set(sys.modules))
        """,
    )
    assert done.stdout == "set()\n", done.stderr


def test_command():
    assert python("-m", "smithform", "form", "--list", "-", stdin="[2, 0; 0, 3]").stdout == "1\n6\n"
    assert python("-m", "smithform", "unimodular", "-", stdin="[[2]]").returncode == 1
    assert sf.__version__ in python("-m", "smithform", "--version").stdout
    done = python("-m", "smithform", "form", "-", stdin="[[0.5]]")
    assert done.returncode == 2 and done.stderr.startswith("smith: ")


@pytest.mark.parametrize("call", ["sf.determinant(a)", "sf.rank([[1]])", "sf.determinant(a, progress=pause)"])
def test_the_interpreter_exits_while_a_daemon_thread_is_in_a_call(call):
    done = python(
        "-c",
        f"""if True:
        import random, threading, time, smithform as sf
        a = sf.Matrix([[random.getrandbits(60) for j in range(250)] for i in range(250)])
        started = threading.Event()
        def pause(_):
            while True:
                time.sleep(0)
        def work():
            while True:
                started.set()
                {call}
        threading.Thread(target=work, daemon=True).start()
        started.wait()
        time.sleep(0.05)
        """,
    )
    assert (done.returncode, done.stderr) == (0, "")


def test_a_forked_child_does_not_keep_the_checkpoint_locked(tmp_path):
    done = python(
        "-c",
        f"""if True:
        import os, smithform as sf
        a = [[(i * j) ** 3 % 1009 for j in range(100)] for i in range(100)]
        (waiting, release), (ready, announce) = os.pipe(), os.pipe()
        def fork_and_die(_):
            if os.fork() == 0:
                os.write(announce, b".")
                os.close(release)
                os.read(waiting, 1)
            os._exit(0)
        if os.fork() == 0:
            sf.determinant(a, checkpoint={str(tmp_path)!r}, progress=fork_and_die)
        os.wait()
        os.read(ready, 1)
        print(sf.determinant(a, checkpoint={str(tmp_path)!r}) == sf.determinant(a))
        """,
    )
    assert done.stdout == "True\n", done.stderr
