#include "polynomials.hpp"

#include <algorithm>
#include <array>

#include "base/polynomials.hpp"
#include "commands.hpp"
#include "io/source/text.hpp"
#include "results.hpp"

namespace smith::cli {
namespace {

void write_strings(std::ostream& out, std::span<const Polynomial> items, const PolynomialRing& ring) {
    write_json_array(out, items, [&](const Polynomial& f) { out << '"' << f.to_string(ring.variable()) << '"'; });
}

/// Of the factors that are not zero. Equal neighbours are split once.
std::vector<std::vector<IrreduciblePower>> irreducibles_of(std::span<const Polynomial> factors,
                                                           const PolynomialRing& ring) {
    std::vector<std::vector<IrreduciblePower>> all;
    for (std::size_t k = 0; k < factors.size() && !factors[k].is_zero(); ++k)
        all.push_back(k != 0 && factors[k] == factors[k - 1] ? all.back() : irreducible_factors(factors[k], ring));
    return all;
}

PolynomialMatrix read_polynomials(Session& session, const std::string& path, const PolynomialRing& ring) {
    return read_matrix(path, ring, session.reading_for(path), session.options());
}

PolynomialMatrix open_and_read(Session& session, const PolynomialRing& ring) {
    session.open_output();
    return read_polynomials(session, session.value("FILE"), ring);
}

Status run_form_over(Session& session, const PolynomialRing& ring) {
    const PolynomialForm form = smith_form(open_and_read(session, ring), ring, session.options());
    if (session.has("--json")) {
        const std::vector<Polynomial> factors = form.diagonal();
        JsonObject& object = *session.json();
        object.count("rows", form.rows);
        object.count("cols", form.cols);
        object.string("ring", ring.to_string());
        object.count("rank", form.rank);
        describe_factors(session, object, "invariant_factors", factors, ring);
        return Status::done;
    }
    const std::vector<std::string> texts = factor_texts(session, form.diagonal(), ring);
    std::ostream& out = session.out();
    if (session.has("--list")) {
        for (const std::string& text : texts) out << text << '\n';
        return Status::done;
    }
    constexpr std::size_t longest_in_full = 200, shown = 40;
    bool is_shortened = false;
    out << form.rows << " x " << form.cols << " matrix of rank " << form.rank << " over " << ring.to_string() << '\n';
    for (auto run = texts.begin(); run != texts.end();) {
        const auto end = std::find_if(run, texts.end(), [&](const std::string& text) { return text != *run; });
        if (run->size() <= longest_in_full) {
            out << *run;
        } else {
            const auto index = static_cast<std::size_t>(run - texts.begin()) + form.torsion.size() - form.rank;
            out << run->substr(0, shown) << "..." << run->substr(run->size() - shown) << " [degree "
                << form.torsion[index].degree() << "]";
            is_shortened = true;
        }
        out << (end - run > 1 ? " (" + std::to_string(end - run) + " times)\n" : "\n");
        run = end;
    }
    if (is_shortened) out << "--list gives every term\n";
    return Status::done;
}

Status run_det_over(Session& session, const PolynomialRing& ring) {
    const std::string det =
        determinant(open_and_read(session, ring), ring, session.options()).to_string(ring.variable());
    if (JsonObject* object = session.json()) {
        object->string("determinant", det);
    } else {
        session.out() << det << '\n';
    }
    return Status::done;
}

Status run_rank_over(Session& session, const PolynomialRing& ring) {
    const std::size_t r = rank(open_and_read(session, ring), ring, session.options());
    if (JsonObject* object = session.json()) {
        object->count("rank", r);
    } else {
        session.out() << r << '\n';
    }
    return Status::done;
}

void describe_module(JsonObject& object, const PolynomialModule& module, const PolynomialRing& ring) {
    object.string("module", module.to_string(ring));
    object.count("free_rank", module.free_rank);
    write_strings(object.key("torsion"), module.torsion, ring);
}

Status run_cokernel_over(Session& session, const PolynomialRing& ring) {
    const PolynomialModule module = cokernel(open_and_read(session, ring), ring, side_of(session), session.options());
    if (JsonObject* object = session.json()) {
        describe_module(*object, module, ring);
    } else {
        session.out() << module.to_string(ring) << '\n';
    }
    return Status::done;
}

Status run_homology_over(Session& session, const PolynomialRing& ring) {
    session.open_output();
    std::vector<PolynomialMatrix> maps;
    for (const std::string& path : session.values("FILE")) {
        maps.push_back(read_polynomials(session, path, ring));
        if (session.has("--rows")) maps.back() = maps.back().transposed();
    }
    const std::vector<PolynomialModule> modules = homology(maps, ring, session.options());
    if (JsonObject* object = session.json()) {
        write_json_array(object->key("homology"), modules, [&](const PolynomialModule& module) {
            JsonObject item(session.out());
            describe_module(item, module, ring);
            item.close();
        });
        return Status::done;
    }
    for (std::size_t k = 0; k < modules.size(); ++k)
        session.out() << 'H' << k << " = " << modules[k].to_string(ring) << '\n';
    return Status::done;
}

Status run_transform_over(Session& session, const PolynomialRing& ring) {
    const Multipliers wanted = wanted_multipliers(session);
    if (session.output_format() == Format::mtx || session.output_format() == Format::sms)
        throw InputError("--to " + session.value("--to") + " holds only integers");
    std::optional<ResultFolder> folder = open_result_folder(session, ResultKind::smith);
    const PolynomialTransform t =
        transform(read_polynomials(session, session.value("FILE"), ring), ring, wanted, session.options());
    const auto deliver = [&](const std::string& name, const PolynomialMatrix& a) {
        if (folder) return add_polynomials(*folder, session, name, a, ring);
        session.print(name,
                      [&](std::ostream& out, Format format) { write_matrix(out, a, ring, format, session.options()); });
    };
    const auto describe_diagonal = [&] { write_strings(session.json()->key("S"), t.S, ring); };
    if (!folder && session.has("--json")) {
        describe_diagonal();
    } else {
        deliver("S", {t.S.size(), 1, t.S});
    }
    for (const detail::PolynomialMultiplier& multiplier : detail::polynomial_multipliers) {
        if (const auto& a = t.*multiplier.matrix) deliver(multiplier.name, *a);
    }
    if (folder) folder->publish();
    if (folder && session.has("--json")) describe_diagonal();
    return Status::done;
}

Verdict check_stored(const Session& session, const PolynomialMatrix& a, const PolynomialRing& ring, Format format) {
    const auto read = [&](const std::string& name) {
        const fs::path path = fs::path(session.value("DIR")) / result_file_name(name, format);
        if (format == Format::csv && fs::is_empty(path)) return PolynomialMatrix();
        return read_matrix(path, ring, {format}, session.options());
    };
    const PolynomialMatrix column = read("S");
    if (column.cols() != 1 && column.rows() != 0) return {"S is not one column"};
    PolynomialTransform claim;
    claim.S.assign(column.entries().begin(), column.entries().end());
    const std::vector<std::string> present = matrices_in(session.value("DIR"), format, ResultKind::smith);
    for (const detail::PolynomialMultiplier& multiplier : detail::polynomial_multipliers) {
        if (std::ranges::count(present, multiplier.name) != 0) claim.*multiplier.matrix = read(multiplier.name);
    }
    return verify(a, claim, ring, session.options());
}

Status run_verify_over(Session& session, const PolynomialRing& ring) {
    const std::vector<Format> formats = stored_formats(session);
    const PolynomialMatrix a = read_polynomials(session, session.value("FILE"), ring);
    Verdict verdict;
    for (const Format format : formats) {
        if (verdict.passed()) verdict = check_stored(session, a, ring, format);
    }
    return print_verdict(session, verdict);
}

struct CommandOverRing {
    std::string_view name;
    /// Those of the command's own parameters that go with --over, between spaces.
    std::string_view keys;
    Status (*run)(Session&, const PolynomialRing&);
};

constexpr std::array commands_over_rings{
    CommandOverRing{"form", "FILE --list --factor --output", run_form_over},
    CommandOverRing{"det", "FILE --output", run_det_over},
    CommandOverRing{"rank", "FILE --output", run_rank_over},
    CommandOverRing{"cokernel", "FILE --rows --output", run_cokernel_over},
    CommandOverRing{"homology", "FILE --rows --output", run_homology_over},
    CommandOverRing{"transform", "FILE --want --output --to", run_transform_over},
    CommandOverRing{"verify", "FILE DIR", run_verify_over},
};

}  // namespace

std::vector<Command> with_polynomial_rings(std::vector<Command> commands) {
    for (Command& command : commands) {
        if (std::ranges::count(commands_over_rings, command.name, &CommandOverRing::name) == 0) continue;
        command.parameters.push_back({Parameter::option, "--over",
                                      "Work with polynomials: over Q[x], GF(p)[x], Q[t,1/t] or GF(p)[t,1/t]", "RING"});
    }
    return commands;
}

Status run_over_polynomials(Session& session, const Command& command) {
    const CommandOverRing& over = *std::ranges::find(commands_over_rings, command.name, &CommandOverRing::name);
    const std::vector<std::string_view> allowed = detail::tokens_of(over.keys);
    for (const Parameter& parameter : command.parameters) {
        const std::string names = parameter.names;
        const std::string key = names.substr(names.rfind(',') + 1);
        if (key == "--over" || !session.has(key) || std::ranges::count(allowed, key) != 0) continue;
        throw InputError(key + " cannot go with --over" +
                         (key == "--modulus" ? "; name the field, as in GF(7)[x]" : ""));
    }
    return over.run(session, PolynomialRing(session.value("--over")));
}

std::vector<std::string> factor_texts(const Session& session, std::span<const Polynomial> factors,
                                      const PolynomialRing& ring) {
    std::vector<std::string> texts;
    for (const auto& powers : irreducibles_of(session.has("--factor") ? factors : factors.first(0), ring)) {
        std::string& text = texts.emplace_back(powers.empty() ? "1" : "");
        for (const auto& [base, exponent] : powers) {
            const bool is_bare = base.numerators().size() == 1 || (powers.size() == 1 && exponent == 1);
            text.append(text.empty() ? "" : "*").append(is_bare ? "" : "(");
            text.append(base.to_string(ring.variable())).append(is_bare ? "" : ")");
            if (exponent != 1) text.append("^").append(std::to_string(exponent));
        }
    }
    for (const Polynomial& f : factors.subspan(texts.size())) texts.push_back(f.to_string(ring.variable()));
    return texts;
}

void describe_factors(const Session& session, JsonObject& object, std::string_view key,
                      std::span<const Polynomial> factors, const PolynomialRing& ring) {
    write_strings(object.key(key), factors, ring);
    if (!session.has("--factor")) return;
    std::ostream& out = object.key("irreducibles");
    write_json_array(out, irreducibles_of(factors, ring), [&](const std::vector<IrreduciblePower>& powers) {
        write_json_array(out, powers, [&](const IrreduciblePower& power) {
            JsonObject item(out);
            item.string("base", power.base.to_string(ring.variable()));
            item.count("exponent", power.exponent);
            item.close();
        });
    });
}

std::optional<ResultFolder> open_result_folder(const Session& session, ResultKind kind) {
    if (!session.has("--output") || session.value("--output") == "-") return std::nullopt;
    return std::optional<ResultFolder>(std::in_place, session.value("--output"), session.output_format(),
                                       session.value("FILE"), kind);
}

void add_polynomials(ResultFolder& folder, const Session& session, const std::string& name, const PolynomialMatrix& a,
                     const PolynomialRing& ring) {
    folder.add(name,
               [&](std::ostream& out) { write_matrix(out, a, ring, session.output_format(), session.options()); });
}

}  // namespace smith::cli
