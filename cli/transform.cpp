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
        const auto* found = std::find_if(detail::named_multipliers.begin(), detail::named_multipliers.end(),
                                         [&](const detail::NamedMultiplier& known) { return word == known.name; });
        if (found == detail::named_multipliers.end())
            throw InputError("--want lists U, V, Uinv or Vinv, not '" + word + "'");
        wanted.*found->wanted = true;
    }
    return wanted;
}

Status run_transform(Session& session) {
    const Multipliers wanted = wanted_multipliers(session);
    const Ring ring = session.ring();
    ResultWriter writer(session);
    AnyTransform result = transform(session.read(session.value("FILE")), ring, wanted, session.options());
    ResultWriter::Named matrices;
    for (const detail::NamedMultiplier& multiplier : detail::named_multipliers) {
        if (auto& a = result.*multiplier.matrix) matrices.emplace_back(multiplier.name, *std::move(a));
    }
    writer.write(result.S, matrices);
    return Status::done;
}

}  // namespace

Multipliers wanted_multipliers(const Session& session) {
    return parse_multipliers(session.has("--want") ? session.value("--want") : "U,V");
}

Command transform_command() {
    return {"transform",
            "The Smith form S with multipliers: U A V = S",
            {parameter::file,
             {Parameter::option, "--want", "Any of U,V,Uinv,Vinv (default: U,V)", "LIST",
              "U,V V,Uinv U,Vinv U,V,Uinv,Vinv"},
             parameter::modulus,
             parameter::folder,
             parameter::to},
            run_transform};
}

}  // namespace smith::cli
