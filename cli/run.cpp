#include "run.hpp"

#include <new>

#include "commands.hpp"
#include "output.hpp"
#include "process.hpp"
#include "smith/error.hpp"

namespace smith::cli {
namespace {

Status dispatch(int argc, char** argv) {
    const Request request = parse_arguments(argc, argv, commands(), common_options());
    if (request.command == nullptr) {
        OutputFile out;
        out.stream() << request.help;
        out.flush();
        return Status::done;
    }
    Session session(request);
    const Status status = request.command->run(session);
    session.finish();
    return status;
}

Status report(Status status, const char* message) {
    say(message);
    return status;
}

Status dispatch_and_report(int argc, char** argv) {
    try {
        return dispatch(argc, argv);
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
    return static_cast<int>(dispatch_and_report(argc, argv));
}

}  // namespace smith::cli
