#include "call.hpp"

#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include <climits>
#include <string>

#include "smith/error.hpp"

namespace smith::python {
namespace {

/// Taking the GIL from a busy thread costs its switch interval of 5 ms, so it is done seldom.
constexpr std::chrono::milliseconds signal_interval{100};

nb::object result_type(const char* name) { return nb::module_::import_("smithform._results").attr(name); }

/// Python runs the handlers of signals on this thread alone.
bool is_main_thread() { return nb::cast<bool>(call_python(result_type("is_main_thread"), nb::tuple())); }

Method method_from(nb::handle value) {
    if (value.equal(nb::str("auto"))) return Method::automatic;
    if (value.equal(nb::str("bls"))) return Method::bls;
    throw InputError("method must be 'auto' or 'bls'");
}

std::string folder_from(nb::handle value) {
    const nb::module_ os = nb::module_::import_("os");
    if (!nb::isinstance<nb::str>(value) && !nb::isinstance<nb::bytes>(value) && !nb::hasattr(value, "__fspath__"))
        throw nb::type_error("checkpoint must be the path of a folder");
    const auto bytes = nb::cast<nb::bytes>(os.attr("fsencode")(value));
    return {bytes.c_str(), bytes.size()};
}

}  // namespace

Call::Call(const nb::dict& keywords) : next_signal_check_(Clock::now() + signal_interval) {
    options_.should_stop = [this] { return watch_signals(); };
    for (const auto [name, value] : keywords) set_option(nb::cast<std::string_view>(name), value);
}

void Call::set_option(std::string_view name, nb::handle value) {
    if (name == "threads") {
        options_.threads = static_cast<int>(count_from(value, "threads", INT_MAX));
    } else if (name == "seed") {
        options_.seed = count_from(value, "seed");
    } else if (name == "max_memory") {
        options_.max_memory = count_from(value, "max_memory");
    } else if (name == "method") {
        options_.method = method_from(value);
    } else if (name == "checkpoint") {
        if (!value.is_none()) checkpoint_folder_ = folder_from(value);
    } else if (name == "checkpoint_every") {
        if (!nb::try_cast(value, checkpoint_interval_)) throw nb::type_error("checkpoint_every must be a number");
    } else if (name == "progress") {
        if (value.is_none()) return;
        if (PyCallable_Check(value.ptr()) == 0) throw nb::type_error("progress must be callable");
        progress_ = nb::borrow(value);
        options_.on_progress = [this](const Progress& progress) { report(progress); };
    } else if (name == "stats") {
        if (value.is_none()) return;
        if (!nb::isinstance(value, result_type("Stats"))) throw nb::type_error("stats must be a smithform.Stats");
        stats_target_ = nb::borrow(value);
        options_.stats = &stats_;
    } else {
        const std::string message =
            "unexpected keyword argument '" + std::string(name) +
            "'; the options are threads, seed, method, max_memory, checkpoint, checkpoint_every, "
            "progress and stats";
        throw nb::type_error(message.c_str());
    }
}

std::unique_ptr<Checkpoint> Call::open_checkpoint(const Input& input) const {
    if (!checkpoint_folder_) return nullptr;
    detail::HashingArchive job;
    job(options_.seed, options_.method);
    if (input) input(job);
    return std::make_unique<Checkpoint>(*checkpoint_folder_, job.hash().text(), checkpoint_interval_, options_);
}

/// Ctrl-C stops the call by throwing what the signal's handler raised.
bool Call::watch_signals() {
    if (unlocked_->is_abandoned()) return true;
    if (Clock::now() < next_signal_check_) return false;
    unlocked_->with_gil([&] {
        check_signals();
        next_signal_check_ = is_main_thread() ? Clock::now() + signal_interval : Clock::time_point::max();
    });
    return false;
}

void Call::report(const Progress& progress) const {
    unlocked_->with_gil([&] {
        const auto known = [](double fraction) { return fraction < 0 ? nb::object(nb::none()) : nb::cast(fraction); };
        const nb::tuple fields =
            nb::make_tuple(progress.phase, known(progress.phase_fraction), known(progress.determinant_fraction));
        call_python(progress_, nb::make_tuple(call_python(result_type("Progress"), fields)));
    });
}

void Call::deliver_stats() const {
    nb::dict phases;
    for (const Stats::Phase& phase : stats_.phases) phases[phase.name.c_str()] = phase.seconds;
    nb::list steps;
    for (const std::string& step : stats_.steps) steps.append(step);
    stats_target_.attr("_add")(phases, stats_.batches, stats_.restarts, stats_.kernel, stats_.proof, steps);
}

}  // namespace smith::python
