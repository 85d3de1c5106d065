#include <utility>

#include "capi/status.hpp"

smith_session* smith_session_new(void) { return new (std::nothrow) smith_session; }

void smith_session_free(smith_session* session) {
    if (session != nullptr) delete session->options.checkpoint;
    delete session;
}

void smith_session_set_threads(smith_session* session, int threads) { session->options.threads = threads; }
void smith_session_set_seed(smith_session* session, uint64_t seed) { session->options.seed = seed; }
void smith_session_set_max_memory(smith_session* session, size_t bytes) { session->options.max_memory = bytes; }
const char* smith_session_error(const smith_session* session) { return session->error.data(); }

void smith_session_set_stop(smith_session* session, int (*should_stop)(void*), void* data) {
    session->options.should_stop = nullptr;
    if (should_stop != nullptr) session->options.should_stop = [=] { return should_stop(data) != 0; };
}

smith_status smith_session_set_checkpoint(smith_session* session, const char* folder, const char* job, double seconds) {
    return smith::detail::with_status(session, [&](const smith::Options& options) {
        smith::detail::require_pointer(session, "session");
        delete std::exchange(session->options.checkpoint, nullptr);
        if (folder == nullptr) return;
        smith::detail::require_pointer(job, "job");
        session->options.checkpoint = new smith::Checkpoint(folder, job, seconds, options);
    });
}
