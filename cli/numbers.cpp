// The commands whose answer is one number or word.
#include <algorithm>

#include "commands.hpp"
#include "each.hpp"
#include "smith/error.hpp"

namespace smith::cli {
namespace {

Status run_det_of_each(Session& session) {
    session.open_output();
    const Ring ring = session.ring();
    std::size_t answered = 0;
    session.read_each([&](std::span<const AnyMatrix> matrices) {
        const auto is_square = [](const AnyMatrix& any) {
            return std::visit([](const auto& a) { return a.rows() == a.cols(); }, any);
        };
        const auto squares = static_cast<std::size_t>(std::ranges::find_if_not(matrices, is_square) - matrices.begin());
        print_each(
            session, determinants(matrices.first(squares), ring, session.options()),
            [](JsonObject& object, const Integer& det) { object.string("determinant", det.to_string()); },
            [](std::ostream& out, const Integer& det) { out << det; });
        answered += squares;
        if (squares == matrices.size()) return;
        throw InputError("matrix " + std::to_string(answered + 1) + " is not square, and has no determinant");
    });
    return Status::done;
}

Status run_det(Session& session) {
    if (session.has("--each")) return run_det_of_each(session);
    const auto over_ring = [&](const auto& a, const Options& options) {
        return determinant(a, session.ring(), options);
    };
    const auto over_integers = [](const auto& a, const Options& options) { return determinant(a, options); };
    const Integer det =
        session.has("--modulus") ? from_file(session, over_ring) : from_divided_file(session, over_integers);
    if (JsonObject* object = session.json()) {
        object->string("determinant", det.to_string());
    } else {
        session.out() << det << '\n';
    }
    return Status::done;
}

Status run_rank(Session& session) {
    if (session.has("--each")) {
        return answer_each(
            session, [&](auto matrices, const Options& options) { return ranks(matrices, session.ring(), options); },
            [](JsonObject& object, std::size_t r) { object.count("rank", r); },
            [](std::ostream& out, std::size_t r) { out << r; });
    }
    const auto over_ring = [&](const auto& a, const Options& options) { return rank(a, session.ring(), options); };
    const auto over_integers = [](const auto& a, const Options& options) { return rank(a, options); };
    const std::size_t r =
        session.has("--modulus") ? from_file(session, over_ring) : from_divided_file(session, over_integers);
    if (JsonObject* object = session.json()) {
        object->count("rank", r);
    } else {
        session.out() << r << '\n';
    }
    return Status::done;
}

Status run_unimodular(Session& session) {
    const bool yes =
        from_divided_file(session, [](const auto& a, const Options& options) { return is_unimodular(a, options); });
    if (JsonObject* object = session.json()) {
        object->boolean("unimodular", yes);
    } else {
        session.out() << (yes ? "yes\n" : "no\n");
    }
    return yes ? Status::done : Status::no;
}

}  // namespace

Command det_command() {
    return {
        "det", "The determinant", {parameter::file, parameter::modulus, parameter::each, parameter::output}, run_det};
}

Command rank_command() {
    return {"rank",
            "The rank",
            {parameter::file,
             {Parameter::option, "--modulus", "Work over Z/P, for a prime P", "P"},
             parameter::each,
             parameter::output},
            run_rank};
}

Command unimodular_command() {
    return {"unimodular", "Whether the determinant is 1 or -1", {parameter::file}, run_unimodular};
}

}  // namespace smith::cli
