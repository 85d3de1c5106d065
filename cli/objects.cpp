#include "objects.hpp"

#include "commands.hpp"
#include "smith/smith.hpp"

namespace smith::cli {
namespace {

Status run_homology(Session& session) {
    session.open_output();
    std::vector<SparseMatrix> maps;
    for (const std::string& path : session.values("FILE")) {
        maps.push_back(std::visit([](auto a) { return SparseMatrix(std::move(a)); }, session.read(path)));
        if (session.has("--rows")) maps.back() = maps.back().transposed();
    }
    const std::vector<AbelianGroup> groups = homology(maps, session.options());
    std::ostream& out = session.out();
    if (JsonObject* object = session.json()) {
        write_json_array(object->key("homology"), groups, [&](const AbelianGroup& group) {
            JsonObject item(out);
            describe_group(item, group);
            item.close();
        });
    } else {
        for (std::size_t k = 0; k < groups.size(); ++k) out << 'H' << k << " = " << groups[k].to_string() << '\n';
    }
    return Status::done;
}

}  // namespace

std::vector<Command> with_object_commands(std::vector<Command> commands) {
    constexpr Parameter output{Parameter::option, "-o,--output", "Write the answer to this file", "FILE"};
    commands.push_back(
        {"homology",
         "The integral homology of a chain complex",
         {{Parameter::operands, "FILE", "The maps D1 D2 ...; each column of Dk is the boundary of a k-cell"},
          {Parameter::flag, "--rows", "Each row is the boundary of a cell"},
          output},
         run_homology});
    return commands;
}

}  // namespace smith::cli
