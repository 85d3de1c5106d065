// The commands over polynomial rings, and what `frobenius` shares with them.
#pragma once

#include "folder.hpp"
#include "session.hpp"
#include "smith/polynomial_form.hpp"

namespace smith::cli {

/// Gives --over to those that take it.
std::vector<Command> with_polynomial_rings(std::vector<Command> commands);
/// Runs a command that was given --over.
Status run_over_polynomials(Session& session, const Command& command);

Command frobenius_command();

inline constexpr Parameter factor_parameter{Parameter::flag, "--factor",
                                            "Split each invariant factor into irreducible polynomials"};

/// The text of each, or with --factor that of its irreducibles, as "x^2*(x + 1)".
std::vector<std::string> factor_texts(const Session& session, std::span<const Polynomial> factors,
                                      const PolynomialRing& ring);
/// Under that key, and with --factor their irreducibles.
void describe_factors(const Session& session, JsonObject& object, std::string_view key,
                      std::span<const Polynomial> factors, const PolynomialRing& ring);

/// The folder that --output names, if it does. Fails now rather than after the work.
std::optional<ResultFolder> open_result_folder(const Session& session, ResultKind kind);
void add_polynomials(ResultFolder& folder, const Session& session, const std::string& name, const PolynomialMatrix& a,
                     const PolynomialRing& ring);

}  // namespace smith::cli
