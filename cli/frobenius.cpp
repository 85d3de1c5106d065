#include "commands.hpp"
#include "io/polynomials/read.hpp"
#include "polynomials.hpp"

namespace smith::cli {
namespace {

PolynomialMatrix fractions_of(const RationalMatrix& a) {
    PolynomialMatrix fractions(a.numerator.rows(), a.numerator.cols());
    for (std::size_t k = 0; k < fractions.entries().size(); ++k) {
        if (const Integer& x = a.numerator.entries()[k]; x != 0)
            fractions.entries()[k] = Polynomial::from_coefficients({x}, a.denominator);
    }
    return fractions;
}

void write_similarity(ResultFolder& folder, const Session& session, const FrobeniusTransform& found,
                      const PolynomialRing& ring) {
    const auto add_integers = [&](const std::string& name, const Matrix& a) {
        folder.add(name, [&](std::ostream& out) { write_matrix(out, a, session.output_format(), session.options()); });
    };
    add_polynomials(folder, session, "S", {found.factors.size(), 1, found.factors}, ring);
    if (found.F.denominator == 1) {
        add_integers("F", found.F.numerator);
    } else {
        add_polynomials(folder, session, "F", fractions_of(found.F), ring);
    }
    add_integers("P", found.P);
    folder.publish();
}

Status run_frobenius(Session& session) {
    const Ring field = session.ring();
    const PolynomialRing ring(field.is_integers() ? "Q[x]" : "GF(" + field.modulus().to_string() + ")[x]");
    if (session.output_format() == Format::mtx || session.output_format() == Format::sms)
        throw InputError("--to " + session.value("--to") + " holds only integers");
    if (session.has("--output") && session.value("--output") == "-") throw InputError("--output names a folder here");
    if (!session.has("--output")) refuse_options(session, {"--to"}, "needs --output");
    std::optional<ResultFolder> folder = open_result_folder(session, ResultKind::frobenius);
    const std::string& path = session.value("FILE");
    const RationalMatrix a = detail::read_rational_matrix(path, session.reading_for(path), session.options());
    FrobeniusTransform found;
    if (folder) {
        found = frobenius_transform(a, field, session.options());
        write_similarity(*folder, session, found, ring);
    } else {
        found.factors = frobenius_form(a, field, session.options());
    }
    if (JsonObject* object = session.json()) {
        object->string("ring", ring.to_string());
        describe_factors(session, *object, "invariant_factors", found.factors, ring);
    } else {
        for (const std::string& text : factor_texts(session, found.factors, ring)) session.out() << text << '\n';
    }
    return Status::done;
}

}  // namespace

Command frobenius_command() {
    return {"frobenius",
            "The invariant factors of x I - A, which decide similarity",
            {parameter::file,
             {Parameter::option, "--modulus", "Work modulo the prime P, and not over Q", "P"},
             factor_parameter,
             {Parameter::option, "-o,--output",
              "Write the factors S, the form F and a P with A P = P F into this folder", "DIR"},
             parameter::to},
            run_frobenius};
}

}  // namespace smith::cli
