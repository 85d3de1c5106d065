// Working without the GIL, in a way that survives the interpreter's exit.
//
// Up to Python 3.13, a daemon thread that wants the GIL during the exit is ended by unwinding its stack, which aborts
// the process at the first destructor. Such a thread sleeps for good here instead, as it does in Python 3.14.
#pragma once

#include <nanobind/nanobind.h>

#include <functional>

namespace smith::python {

/// Releases the GIL while it lives. The process waits at its exit until such work has stopped, as the BLAS then frees
/// its buffers.
class WithoutGil {
public:
    WithoutGil();
    WithoutGil(const WithoutGil&) = delete;
    WithoutGil& operator=(const WithoutGil&) = delete;
    ~WithoutGil();

    /// Whether the interpreter has begun to exit since, so that nobody waits for the result.
    [[nodiscard]] bool is_abandoned() const;
    /// Calls the function with the GIL, on the thread that released it.
    void with_gil(const std::function<void()>& function);

private:
    bool was_running_;
    PyThreadState* state_;
};

/// For with_gil: Python's code may give up the GIL, and the interpreter begin to exit meanwhile.
nanobind::object call_python(nanobind::handle function, const nanobind::tuple& arguments);

}  // namespace smith::python
