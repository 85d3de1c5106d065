#include <algorithm>
#include <sstream>

#include "commands.hpp"
#include "results.hpp"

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
    detail::AnyTransform result =
        detail::any_transform(session.read(session.value("FILE")), wanted, modulus, session.options());
    ResultWriter::Named matrices;
    for (std::size_t k = 0; k < multiplier_names.size(); ++k) {
        if (std::optional<AnyMatrix>& a = result.multipliers[k])
            matrices.emplace_back(multiplier_names[k].name, std::move(*a));
    }
    writer.write(result.S, matrices);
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
