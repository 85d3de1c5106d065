// --each: a line for each matrix of a file, written as soon as it is known.
#pragma once

#include <span>

#include "session.hpp"
#include "smith/each.hpp"

namespace smith::cli {

/// With --json each line is an object, which describe(object, answer) fills. Otherwise it is print(out, answer).
template <class Answers, class Describe, class Print>
void print_each(Session& session, const Answers& answers, Describe describe, Print print) {
    std::ostream& out = session.out();
    const bool is_json = session.has("--json");
    for (const auto& answer : answers) {
        if (is_json) {
            JsonObject object(out);
            describe(object, answer);
            object.close();
        } else {
            print(out, answer);
        }
        out << '\n';
    }
    session.flush();
}

/// compute(matrices, options) gives the answers for some of the matrices.
template <class Compute, class Describe, class Print>
Status answer_each(Session& session, Compute compute, Describe describe, Print print) {
    session.open_output();
    session.read_each([&](std::span<const AnyMatrix> matrices) {
        print_each(session, compute(matrices, session.options()), describe, print);
    });
    return Status::done;
}

}  // namespace smith::cli
