// abelianize gives a group for each presentation of a file. In JSON too, each has a line.
#include "api/job_input.hpp"
#include "commands.hpp"
#include "objects.hpp"
#include "smith/presentation.hpp"

namespace smith::cli {
namespace {

void print_generators(std::ostream& out, const GroupPresentation& presentation, const SparseBasis& basis,
                      bool is_json) {
    const std::vector<std::string> words = presentation.spell(basis.generators);
    if (!is_json) {
        out << basis.group.to_string() << '\n';
        for (std::size_t i = 0; i < words.size(); ++i) {
            out << "  " << summand_name(basis.group, i) << ": " << printable(words[i]) << '\n';
        }
        return;
    }
    JsonObject object(out);
    describe_group(object, basis.group);
    write_json_array(object.key("generators"), words, [&](const std::string& word) { out << json_string(word); });
    std::size_t row = 0;
    write_json_array(object.key("terms"), words, [&](const std::string&) {
        write_json_array(out, entries_of_row(basis.generators, row++), [&](const SparseMatrix::Entry& entry) {
            out << "[\"" << entry.value << "\", " << json_string(presentation.generators[entry.col]) << ']';
        });
    });
    object.close();
    out << '\n';
}

Status run_abelianize(Session& session) {
    refuse_options(session, {"--format"}, "is for matrices, and abelianize reads none");
    session.open_output();
    const std::vector<GroupPresentation> presentations =
        read_presentations(session.value("FILE"), object_reading(session, 0), session.options());
    detail::claim_input(presentations, session.options());
    for (const GroupPresentation& presentation : presentations) {
        if (session.has("--generators")) {
            const SparseBasis basis = abelianization_basis(presentation, session.options());
            print_generators(session.out(), presentation, basis, session.has("--json"));
        } else {
            const AbelianGroup group = abelianization(presentation, session.options());
            print_group_line(session.out(), group, session.has("--json"));
        }
    }
    return Status::done;
}

Command abelianize_command() {
    return {"abelianize",
            "The abelianisation of each presentation",
            {{Parameter::operand, "FILE", "As < a, b | a^2, (a*b)^3 = b >, or relations as 6x + 4y = 0"},
             {Parameter::flag, "--generators", "Give a generator of each cyclic summand"},
             parameter::output},
            run_abelianize};
}

}  // namespace

void print_group_line(std::ostream& out, const AbelianGroup& group, bool is_json) {
    if (is_json) {
        JsonObject object(out);
        describe_group(object, group);
        object.close();
    } else {
        out << group.to_string();
    }
    out << '\n';
}

std::vector<Command> group_commands() {
    return {sandpile_command(), abelianize_command(), map_command(), subgroup_command(), intersect_command()};
}

}  // namespace smith::cli
