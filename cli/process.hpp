// What belongs to the process: exit statuses, signals, running out of memory, and standard error.
#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <string_view>

namespace smith::cli {

enum class Status { done = 0, no = 1, bad_input = 2, no_resources = 3, interrupted = 130 };

/// The ways to end that no exception announces.
enum class Ending : std::uint8_t {
    none,
    interrupted,
    out_of_memory,
    past_limit,
    out_of_memory_or_threads,
    exit_of_mpi_or_blas
};
inline Status status_of(Ending ending) {
    return ending == Ending::interrupted ? Status::interrupted : Status::no_resources;
}
/// Writes the last words and the message, once nothing holds signals back.
void announce(Ending ending);
/// From now on an ending is written there, and another thread is left to end the process. Null takes that back.
void report_endings_to(std::atomic<Ending>* mailbox);

/// While one lives, Ctrl-C and a failed allocation in any library end the process at once with their status.
/// That needs no cleaning up, as an unfinished result has no name in the file system.
class ProcessGuard {
public:
    /// `on_exit` is what it means if a library calls exit.
    explicit ProcessGuard(Ending on_exit = Ending::out_of_memory_or_threads);
    ProcessGuard(const ProcessGuard&) = delete;
    ProcessGuard& operator=(const ProcessGuard&) = delete;
    ~ProcessGuard();
};

/// While one lives, Ctrl-C and requests to terminate wait.
class Uninterrupted {
public:
    Uninterrupted();
    Uninterrupted(const Uninterrupted&) = delete;
    Uninterrupted& operator=(const Uninterrupted&) = delete;
    ~Uninterrupted();
};

/// What the process writes if a signal or a lack of memory ends it.
class LastWords {
public:
    /// Runs in a signal handler, or on any thread.
    virtual void write() noexcept = 0;

protected:
    ~LastWords() = default;
};
/// Null takes them back.
void set_last_words(LastWords* words);

[[noreturn]] void exit_out_of_memory();
/// Returns only while something holds signals back.
void exit_past_limit();

/// Writes to standard error, in place of the status line if there is one.
void write_error(std::string_view text);
/// Writes "smith: message" and a line feed, with control characters escaped.
void say(std::string_view message);
/// Draws a line on the terminal, which the next write_error removes.
void draw_status_line(const std::string& line);

}  // namespace smith::cli
