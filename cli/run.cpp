#include "run.hpp"

#include <new>

#include "cluster/together.hpp"
#include "commands.hpp"
#include "output.hpp"
#include "polynomials.hpp"
#include "process.hpp"
#include "smith/error.hpp"

namespace smith::cli {
namespace {

Status run_session(Session& session, const Command& command) {
    const Status status = session.has("--over") ? run_over_polynomials(session, command) : command.run(session);
    session.finish();
    return status;
}

/// The transport is null for the plain command.
Status dispatch(int argc, char** argv, detail::Transport* transport, bool is_first) {
    const Request request = parse_arguments(argc, argv, commands(), common_options());
    if (request.command == nullptr) {
        OutputFile out;
        if (is_first) out.stream() << request.help;
        out.flush();
        return Status::done;
    }
    Session session(request, is_first);
    const std::string_view name = request.command->name;
    if (transport == nullptr || name == "generate" || name == "verify" || name == "frobenius" || session.has("--over"))
        return is_first ? run_session(session, *request.command) : Status::done;
    Status status = Status::done;
    detail::run_together(*transport, Options(session.options()), [&](const Options& shared) {
        session.share(shared);
        if (shared.ranks != nullptr) shared.ranks->on_warning = [&](const char* text) { session.warn(text); };
        status = run_session(session, *request.command);
    });
    return status;
}

Status dispatch_and_report(int argc, char** argv, detail::Transport* transport) {
    const bool is_first = transport == nullptr || transport->index() == 0;
    const auto report = [&](Status status, const char* message) {
        if (is_first) say(message);
        return status;
    };
    try {
        return dispatch(argc, argv, transport, is_first);
    } catch (const InputError& error) {
        return report(Status::bad_input, error.what());
    } catch (const ClosedPipe&) {
        return Status::no_resources;  // as after `| head`, where a message would be noise
    } catch (const std::bad_alloc&) {
        exit_out_of_memory();
    } catch (const std::exception& error) {
        return report(Status::no_resources, error.what());
    }
}

}  // namespace

int run(int argc, char** argv) {
    const ProcessGuard guard;
    return static_cast<int>(dispatch_and_report(argc, argv, nullptr));
}

int run_on_ranks(int argc, char** argv, detail::Transport& transport) {
    return static_cast<int>(dispatch_and_report(argc, argv, &transport));
}

}  // namespace smith::cli
