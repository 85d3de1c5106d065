// The command line, described by tables, so that only one small file has to compile CLI11.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "process.hpp"

namespace smith::cli {

class Session;

struct Parameter {
    enum Kind { flag, option, repeatable, operand, optional_operand, operands };
    Kind kind;
    /// "--list", "-o,--output" or "FILE". The part after the last comma is the key of its value.
    const char* names;
    const char* help;
    /// What the help calls an option's value.
    const char* value = "";
    /// What a shell offers for it, between spaces.
    const char* choices = "";
};

struct Command {
    const char* name;
    const char* summary;
    std::vector<Parameter> parameters;
    Status (*run)(Session&);
};

struct Request {
    /// Null if all that is wanted is `help`, which may be the version.
    const Command* command = nullptr;
    std::string help;
    /// A flag that was given has an empty list.
    std::map<std::string, std::vector<std::string>> values;
};

/// Throws InputError on bad usage.
Request parse_arguments(int argc, char** argv, const std::vector<Command>& commands,
                        const std::vector<Parameter>& common);

}  // namespace smith::cli
