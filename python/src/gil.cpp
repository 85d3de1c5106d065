#include "gil.hpp"

#include <pthread.h>
#include <unistd.h>

#include <atomic>

#ifdef __GLIBCXX__
#include <cxxabi.h>
#endif

namespace smith::python {
namespace {

std::atomic<int> calls_at_work = 0;
thread_local int own_calls_at_work = 0;

void count_work(int change) {
    calls_at_work += change;
    own_calls_at_work += change;
}

void wait_for_work() {
    constexpr int most_milliseconds = 5000;
    for (int waited = 0; calls_at_work > own_calls_at_work && waited < most_milliseconds; ++waited) usleep(1000);
}

/// Not inlined, as a caller that may not throw would end the process before the handler is reached.
[[gnu::noinline]] void sleep_if_ended(const std::function<void()>& step) {
#ifdef __GLIBCXX__
    try {
        step();
    } catch (const abi::__forced_unwind&) {
        count_work(-own_calls_at_work);
        while (true) pause();
    }
#else
    step();
#endif
}

}  // namespace

WithoutGil::WithoutGil() : was_running_(Py_IsInitialized() != 0) {
    [[maybe_unused]] static const int registered =
        Py_AtExit(wait_for_work) + pthread_atfork(nullptr, nullptr, [] { calls_at_work = own_calls_at_work; });
    count_work(1);
    state_ = PyEval_SaveThread();
}

WithoutGil::~WithoutGil() {
    count_work(-1);
    sleep_if_ended([this] { PyEval_RestoreThread(state_); });
}

bool WithoutGil::is_abandoned() const { return was_running_ && Py_IsInitialized() == 0; }

void WithoutGil::with_gil(const std::function<void()>& function) {
    sleep_if_ended([this] { PyEval_RestoreThread(state_); });
    struct Release {
        ~Release() { PyEval_SaveThread(); }
    } const release;
    function();
}

nanobind::object call_python(nanobind::handle function, const nanobind::tuple& arguments) {
    PyObject* result = nullptr;
    sleep_if_ended([&] { result = PyObject_CallObject(function.ptr(), arguments.ptr()); });
    if (result == nullptr) throw nanobind::python_error();
    return nanobind::steal(result);
}

}  // namespace smith::python
