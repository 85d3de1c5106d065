#include <algorithm>
#include <sstream>

#include "commands.hpp"
#include "results.hpp"
#include "smith/modular.hpp"

namespace smith::cli {
namespace {

Multipliers parse_multipliers(const std::string& list) {
    Multipliers wanted;
    std::istringstream words(list + ",");
    for (std::string word; std::getline(words, word, ',');) {
        const auto* found = std::find_if(multiplier_names.begin(), multiplier_names.end(),
                                         [&](const MultiplierName& known) { return word == known.name; });
        if (found == multiplier_names.end()) throw InputError("--want lists U, V, Uinv or Vinv, not '" + word + "'");
        wanted.*found->wanted = true;
    }
    return wanted;
}

Status run_transform(Session& session) {
    const Multipliers wanted = parse_multipliers(session.has("--want") ? session.value("--want") : "U,V");
    const std::optional<Integer> modulus = session.modulus();
    ResultWriter writer(session);
    const auto write = [&](auto result, auto member) {
        ResultWriter::Named matrices;
        for (const MultiplierName& multiplier : multiplier_names) {
            if (auto& a = result.*(multiplier.*member)) matrices.emplace_back(multiplier.name, std::move(*a));
        }
        writer.write(result.S, matrices);
    };
    const AnyMatrix input = session.read_for_vectors(session.value("FILE"));
    const Options& options = session.options();
    if (const auto* a = std::get_if<Matrix>(&input)) {
        write(modulus ? transform_modulo(*a, *modulus, wanted, options) : transform(*a, wanted, options),
              &MultiplierName::matrix);
    } else {
        write(sparse_transform(std::get<SparseMatrix>(input), wanted, options), &MultiplierName::sparse);
    }
    return Status::done;
}

}  // namespace

Command transform_command() {
    return {"transform",
            "The Smith form S with multipliers: U A V = S",
            {parameter::file,
             {Parameter::option, "--want", "Any of U,V,Uinv,Vinv (default: U,V)", "LIST"},
             parameter::modulus,
             parameter::folder,
             parameter::to},
            run_transform};
}

}  // namespace smith::cli
