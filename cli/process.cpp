#include "process.hpp"

#include <fcntl.h>
#include <gmp.h>
// FLINT expects GMP first.
#include <flint/flint.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdlib>

#include "base/headroom.hpp"
#include "smith/io.hpp"

namespace smith::cli {
namespace {

std::atomic<Ending> meaning_of_exit = Ending::none;
std::atomic<bool> has_status_line = false;
/// 0 if signals act at once; otherwise `deferring`, or the signal that waits.
std::atomic<int> deferred_signal = 0;
constexpr int deferring = -1;
std::atomic<LastWords*> last_words = nullptr;
std::atomic<std::atomic<Ending>*> ending_mailbox = nullptr;

void write_all(std::string_view text) {
    while (!text.empty()) {
        const ssize_t count = write(STDERR_FILENO, text.data(), text.size());
        if (count <= 0) return;
        text.remove_prefix(static_cast<std::size_t>(count));
    }
}

void write_last_words() {
    if (LastWords* words = last_words) words->write();
}

void write_ending(Ending ending) {
    write_last_words();
    write_error(ending == Ending::interrupted     ? "smith: interrupted\n"
                : ending == Ending::out_of_memory ? "smith: out of memory\n"
                : ending == Ending::past_limit    ? "smith: the run needs more memory than the limit of --max-memory\n"
                : ending == Ending::exit_of_mpi_or_blas ? "smith: the MPI library or the BLAS has ended the process\n"
                                                        : "smith: out of memory or threads\n");
}

/// Whether another thread will see to it.
bool hand_over(Ending ending) {
    std::atomic<Ending>* mailbox = ending_mailbox;
    if (mailbox != nullptr) *mailbox = ending;
    return mailbox != nullptr;
}

/// Safe in a signal handler and on any thread. The first to arrive speaks.
[[noreturn]] void exit_now(Ending ending) {
    static std::atomic<bool> is_exiting = false;
    // The other thread may be stuck behind this one.
    constexpr unsigned patience_in_seconds = 5;
    if (hand_over(ending)) sleep(patience_in_seconds);
    if (!is_exiting.exchange(true)) {
        write_ending(ending);
    } else {
        sleep(1);
    }
    _exit(static_cast<int>(status_of(ending)));
}

void on_signal(int number) {
    int state = deferring;
    if (deferred_signal.compare_exchange_strong(state, number) || state != 0) return;
    if (number == SIGINT && hand_over(Ending::interrupted)) return;
    if (number == SIGINT) exit_now(Ending::interrupted);
    write_last_words();
    write_error("");
    std::signal(number, SIG_DFL);
    std::raise(number);
}

void* or_exit(void* memory) {
    if (memory == nullptr) exit_out_of_memory();
    return memory;
}

void* allocate(std::size_t bytes) { return or_exit(std::malloc(std::max<std::size_t>(bytes, 1))); }
void* reallocate(void* old, std::size_t bytes) { return or_exit(std::realloc(old, std::max<std::size_t>(bytes, 1))); }

}  // namespace

ProcessGuard::ProcessGuard(Ending on_exit) {
    // A closed standard stream must not lend its number to a result file. Using the stand-in still fails.
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        if (std::signal(number, on_signal) == SIG_IGN && number == SIGHUP) std::signal(number, SIG_IGN);  // nohup
    }
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    // Both would abort, and neither can be left by an exception.
    mp_set_memory_functions(
        allocate, [](void* old, std::size_t, std::size_t bytes) { return reallocate(old, bytes); }, nullptr);
    __flint_set_memory_functions(
        allocate, [](std::size_t count, std::size_t size) { return or_exit(std::calloc(count + 1, size)); }, reallocate,
        std::free);
    detail::Headroom::waive();
    // OpenBLAS and its OpenMP call exit(1) when they get no thread or buffer, and 1 would read as the answer "no".
    meaning_of_exit = on_exit;
    std::atexit([] {
        if (meaning_of_exit != Ending::none) exit_now(meaning_of_exit);
    });
}

ProcessGuard::~ProcessGuard() { meaning_of_exit = Ending::none; }

Uninterrupted::Uninterrupted() { deferred_signal = deferring; }

Uninterrupted::~Uninterrupted() {
    if (const int number = deferred_signal.exchange(0); number != deferring) on_signal(number);
}

void announce(Ending ending) {
    constexpr unsigned microseconds = 1000;
    // Memory may have run out inside the scope, which then never ends.
    while (ending == Ending::interrupted && deferred_signal != 0) usleep(microseconds);
    write_ending(ending);
}

void report_endings_to(std::atomic<Ending>* mailbox) { ending_mailbox = mailbox; }

void set_last_words(LastWords* words) { last_words = words; }

void exit_out_of_memory() { exit_now(Ending::out_of_memory); }

void exit_past_limit() {
    if (deferred_signal == 0) exit_now(Ending::past_limit);
}

void write_error(std::string_view text) {
    if (has_status_line.exchange(false)) write_all("\r\033[K");
    write_all(text);
}

void say(std::string_view message) { write_error("smith: " + printable(message) + "\n"); }

void draw_status_line(const std::string& line) {
    has_status_line = true;
    write_all("\r" + line + "\033[K");
}

}  // namespace smith::cli
