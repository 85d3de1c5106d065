#include <ostream>

#include "io/write/punctuation.hpp"
#include "runtime/context.hpp"
#include "smith/error.hpp"
#include "smith/polynomial_form.hpp"

namespace smith {

void write_matrix(std::ostream& out, const PolynomialMatrix& a, const PolynomialRing& ring, Format format,
                  const Options& options) {
    if (!is_writable(format) || format == Format::mtx || format == Format::sms) {
        throw InputError("polynomials and fractions cannot be written as " +
                         std::string(format_names()[static_cast<std::size_t>(format)]));
    }
    detail::Context context(options);
    detail::Punctuation punctuation = detail::punctuation_of(a, format);
    // The system takes the ring from its variable.
    for (const std::string_view integers : {"Integers(), ", "ZZ, "}) {
        if (const std::size_t at = punctuation.opening.find(integers); at != std::string::npos)
            punctuation.opening.erase(at, integers.size());
    }
    out << punctuation.opening;
    for (std::size_t k = 0; k < a.entries().size(); ++k) {
        std::string entry = a.entries()[k].to_string(ring.variable());
        if (format == Format::plain) std::erase(entry, ' ');
        out << (k == 0 ? "" : k % a.cols() == 0 ? punctuation.between_rows : punctuation.between_entries) << entry;
        context.poll();
    }
    out << punctuation.closing;
    if (!out) throw ResourceError("the matrix could not be written");
}

}  // namespace smith
