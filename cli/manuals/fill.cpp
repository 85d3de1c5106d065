// Fills a template of the manual page or of a completion from the tables of the commands: fill TEMPLATE OUTPUT.
#include <fstream>
#include <iostream>
#include <map>
#include <set>
#include <sstream>
#include <string>

#include "commands.hpp"

namespace smith::cli {
namespace {

using Fields = std::map<std::string, std::string>;

std::string replaced(std::string text, const Fields& replacements) {
    for (const auto& [from, to] : replacements) {
        for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
            text.replace(at, from.size(), to);
    }
    return text;
}

bool is_operand(const Parameter& p) { return p.names[0] != '-'; }
bool has_value(const Parameter& p) { return p.kind == Parameter::option || p.kind == Parameter::repeatable; }
bool has_choices(const Parameter& p) { return p.choices[0] != '\0'; }
std::string one_line(const char* text) { return replaced(text, {{"\n", " "}}); }

std::string long_name(const Parameter& p) {
    const std::string names = p.names;
    return names.substr(names.rfind(',') + 1);
}

std::string roff(const std::string& text) { return replaced(text, {{"-", "\\-"}}); }

std::string manual_entry(const Parameter& p) {
    const std::string names = (is_operand(p) ? "\\fI" : "\\fB") + roff(replaced(p.names, {{",", ", "}})) + "\\fR";
    const std::string value = has_value(p) ? std::string(" \\fI") + p.value + "\\fR" : "";
    return ".TP\n" + names + value + "\n\\&" + roff(one_line(p.help)) + ".\n";
}

void add_manual(const Command& command, Fields& fields) {
    std::string& text = fields["@MANUAL_COMMANDS@"];
    text += std::string(".SS ") + command.name + "\n" + roff(command.summary) + ".\n";
    for (const Parameter& p : command.parameters) text += manual_entry(p);
}

std::string bash_options(const std::vector<Parameter>& parameters) {
    std::string text;
    for (const Parameter& p : parameters) {
        if (!is_operand(p)) text.append(" ").append(long_name(p));
    }
    return text;
}

/// What may follow each option that has a value.
void add_bash_values(const std::vector<Parameter>& parameters, std::set<std::string>& lines) {
    for (const Parameter& p : parameters) {
        if (has_value(p))
            lines.insert("    " + replaced(p.names, {{",", " | "}}) + ") offers=\"" + p.choices + "\" ;;\n");
    }
}

std::string bash_operand(const Command& command) {
    const Parameter& first = command.parameters.front();
    if (!is_operand(first) || !has_choices(first)) return "";
    return std::string("      elif [[ $previous == ") + command.name + " ]]; then\n        offers=\"" + first.choices +
           "\"\n";
}

std::string zsh_help(const char* text) {
    return replaced(one_line(text), {{"'", "'\\''"}, {"[", "\\["}, {"]", "\\]"}, {":", "\\:"}});
}

std::string zsh_specification(const Parameter& p) {
    const std::string label = is_operand(p) ? p.names : p.value;
    const bool is_path =
        !std::set<std::string>{"N", "M", "K", "NAME", "SIZE", "SECONDS", "ROWS", "COLS"}.contains(label);
    const std::string value = ":" + label + ":" +
                              (has_choices(p) ? std::string("(") + p.choices + ")"
                               : is_path      ? "_files"
                                              : "");
    if (is_operand(p))
        return (p.kind == Parameter::operands ? "'*" : p.kind == Parameter::operand ? "'" : "':") + value + "'";
    std::string text;
    std::istringstream names(p.names);
    for (std::string name; std::getline(names, name, ',');) {
        text.append(text.empty() ? "'" : " '").append(p.kind == Parameter::repeatable ? "*" : "").append(name);
        text.append(!has_value(p) ? "" : name.starts_with("--") ? "=" : "+");
        text.append("[").append(zsh_help(p.help)).append("]").append(has_value(p) ? value : "").append("'");
    }
    return text;
}

std::string zsh_specifications(const std::vector<Parameter>& parameters) {
    std::string text;
    for (const Parameter& p : parameters) text.append(" \\\n    ").append(zsh_specification(p));
    return text;
}

Fields all_fields() {
    Fields fields{{"@BASH_COMMON@", bash_options(common_options())},
                  {"@ZSH_COMMON@", zsh_specifications(common_options())}};
    std::set<std::string> bash_values;
    add_bash_values(common_options(), bash_values);
    for (const Parameter& p : common_options()) fields["@MANUAL_OPTIONS@"] += manual_entry(p);
    for (const Command& command : commands()) {
        const std::string name = command.name;
        add_manual(command, fields);
        add_bash_values(command.parameters, bash_values);
        fields["@BASH_OPERANDS@"] += bash_operand(command);
        fields["@COMMAND_NAMES@"] += name + " ";
        fields["@BASH_OPTIONS@"] += "          " + name + ") offers+=\"" + bash_options(command.parameters) + "\" ;;\n";
        fields["@ZSH_COMMANDS@"] += "  '" + name + "\\:\"" + zsh_help(command.summary) + "\"'\n";
        fields["@ZSH_OPTIONS@"] +=
            "  " + name + ") _arguments $common" + zsh_specifications(command.parameters) + " ;;\n";
    }
    for (const std::string& line : bash_values) fields["@BASH_VALUES@"] += line;
    for (auto& [name, text] : fields) text.erase(text.find_last_not_of(" \n") + 1);
    return fields;
}

}  // namespace
}  // namespace smith::cli

int main(int argc, char** argv) try {
    if (argc != 3) return 2;
    std::ostringstream text;
    text << std::ifstream(argv[1]).rdbuf();
    std::ofstream out(argv[2]);
    out << smith::cli::replaced(text.str(), smith::cli::all_fields()) << std::flush;
    return text && out ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
