#include "arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "smith/error.hpp"

namespace smith::cli {
namespace {

CLI::Option* declare(CLI::App& app, const Parameter& parameter, Request& request) {
    const std::string names = parameter.names;
    const std::string key = names.substr(names.rfind(',') + 1);
    if (parameter.kind == Parameter::flag) {
        const auto set = [&request, key] { request.values[key] = {}; };
        return app.add_flag_callback(names, set, parameter.help);
    }
    const CLI::callback_t store = [&request, key](const CLI::results_t& values) {
        request.values[key] = values;
        return true;
    };
    CLI::Option* option = app.add_option(names, store, parameter.help)->type_name(parameter.value);
    if (parameter.kind == Parameter::operands) option->expected(1, -1)->allow_extra_args()->take_all();
    if (parameter.kind == Parameter::repeatable) option->take_all();
    return option->required(parameter.kind == Parameter::operand || parameter.kind == Parameter::operands);
}

}  // namespace

Request parse_arguments(int argc, char** argv, const std::vector<Command>& commands,
                        const std::vector<Parameter>& common) {
    Request request;
    CLI::App app("Proved Smith normal forms of integer matrices. A FILE may be - for standard input.", "smith");
    app.set_version_flag("--version", "smith " SMITH_COMMAND_VERSION);
    app.footer(
        "Exit status: 0 done, 1 the answer is no, 2 bad usage or input, 3 a resource limit or failed write,\n"
        "130 interrupted. 'smith COMMAND --help' describes a command.");
    app.require_subcommand(0, 1);
    for (const Parameter& parameter : common) declare(app, parameter, request);
    const std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
    const auto is_first_word = [&](const Command& command) { return !words.empty() && words[0] == command.name; };
    const bool is_named_first = std::ranges::any_of(commands, is_first_word);
    for (const Command& command : commands) {
        if (is_named_first && !is_first_word(command)) continue;
        CLI::App* sub = app.add_subcommand(command.name, command.summary)->group("Commands")->footer("");
        sub->callback([&request, &command] { request.command = &command; });
        // Declaring every command's options would take longer than a small matrix does.
        if (std::find(words.begin(), words.end(), command.name) == words.end()) continue;
        for (const Parameter& parameter : command.parameters) declare(*sub, parameter, request);
        for (const Parameter& parameter : common) declare(*sub, parameter, request)->group("Common options");
    }
    try {
        app.parse(argc, argv);
    } catch (const CLI::CallForVersion& version) {
        return {nullptr, std::string(version.what()) + "\n", {}};
    } catch (const CLI::Success&) {
        return {nullptr, app.help(), {}};
    } catch (const CLI::ParseError& error) {
        const std::vector<CLI::App*> chosen = app.get_subcommands();
        const std::string name = chosen.empty() ? "" : chosen.front()->get_name() + " ";
        throw InputError(std::string(error.what()) + " (see 'smith " + name + "--help')");
    }
    if (request.command == nullptr) throw InputError("name a command, as in 'smith form FILE' (see 'smith --help')");
    return request;
}

}  // namespace smith::cli
