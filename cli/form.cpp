#include <algorithm>

#include "commands.hpp"
#include "each.hpp"
#include "polynomials.hpp"

namespace smith::cli {
namespace {

/// Calls visit(digits, count) for each run of equal invariant factors.
template <class Visit>
void for_each_run(const SmithForm& form, Visit visit) {
    if (form.rank > form.torsion.size()) visit("1", form.rank - form.torsion.size());
    for (auto first = form.torsion.begin(); first != form.torsion.end();) {
        const auto end = std::upper_bound(first, form.torsion.end(), *first);
        visit(first->to_string(), static_cast<std::size_t>(end - first));
        first = end;
    }
    if (std::min(form.rows, form.cols) > form.rank) visit("0", std::min(form.rows, form.cols) - form.rank);
}

void print_grouped(std::ostream& out, const SmithForm& form, const std::optional<Integer>& modulus) {
    constexpr std::size_t longest_in_full = 100;
    constexpr std::size_t shown = 20;
    bool is_shortened = false;
    out << form.rows << " x " << form.cols << " matrix of rank " << form.rank;
    out << (modulus ? " modulo " + modulus->to_string() : "") << '\n';
    for_each_run(form, [&](const std::string& digits, std::size_t count) {
        if (digits.size() <= longest_in_full) {
            out << digits;
        } else {
            out << digits.substr(0, shown) << "..." << digits.substr(digits.size() - shown) << " [" << digits.size()
                << " digits]";
            is_shortened = true;
        }
        if (count > 1) out << " (" << count << " times)";
        out << '\n';
    });
    if (is_shortened) out << "--list gives every digit\n";
}

void print_listed(std::ostream& out, const SmithForm& form, const char* quote, const char* between) {
    // Few insertions, as --each writes millions of short lines.
    constexpr std::size_t longest_piece = 4096;
    std::string piece;
    const char* separator = "";
    for_each_run(form, [&](const std::string& digits, std::size_t count) {
        while (count-- > 0) {
            piece.append(std::exchange(separator, between)).append(quote).append(digits).append(quote);
            if (piece.size() > longest_piece) out << std::exchange(piece, {});
        }
    });
    out << piece;
}

void describe_form(JsonObject& object, const SmithForm& form, const std::optional<Integer>& modulus) {
    object.count("rows", form.rows);
    object.count("cols", form.cols);
    if (modulus) object.string("modulus", modulus->to_string());
    object.count("rank", form.rank);
    std::ostream& out = object.key("invariant_factors") << '[';
    print_listed(out, form, "\"", ", ");
    out << ']';
}

Status run_form_of_each(Session& session, const std::optional<Integer>& modulus) {
    const auto compute = [&](std::span<const AnyMatrix> matrices, const Options& options) {
        return smith_forms(matrices, session.ring(), options);
    };
    return answer_each(
        session, compute, [&](JsonObject& object, const SmithForm& form) { describe_form(object, form, modulus); },
        [](std::ostream& out, const SmithForm& form) { print_listed(out, form, "", " "); });
}

Status run_form(Session& session) {
    refuse_options(session, {"--factor"}, "needs --over");
    const std::optional<Integer> modulus = session.modulus();
    if (session.has("--each")) return run_form_of_each(session, modulus);
    const auto over_ring = [&](const auto& a, const Options& options) {
        return smith_form(a, session.ring(), options);
    };
    const auto over_integers = [](const auto& a, const Options& options) { return smith_form(a, options); };
    const SmithForm form = modulus ? from_file(session, over_ring) : from_divided_file(session, over_integers);
    std::ostream& out = session.out();
    if (JsonObject* object = session.json()) {
        describe_form(*object, form, modulus);
    } else if (session.has("--list")) {
        print_listed(out, form, "", "\n");
        if (form.rows != 0 && form.cols != 0) out << '\n';
    } else {
        print_grouped(out, form, modulus);
    }
    return Status::done;
}

}  // namespace

Command form_command() {
    return {"form",
            "The invariant factors and the rank",
            {parameter::file,
             {Parameter::flag, "--list", "All min(rows, cols) factors in full, one on each line"},
             parameter::modulus,
             factor_parameter,
             parameter::each,
             parameter::output},
            run_form};
}

}  // namespace smith::cli
