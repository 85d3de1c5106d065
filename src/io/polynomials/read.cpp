// From bytes to a matrix of polynomials. The formats that hold only integers go to their own readers.
#include "io/polynomials/read.hpp"

#include "base/fmpz.hpp"
#include "base/polynomials.hpp"
#include "io/binary/binary.hpp"
#include "io/matrix/readers.hpp"
#include "io/polynomials/layout.hpp"
#include "io/source/pick.hpp"
#include "io/source/shared_file.hpp"
#include "io/source/text.hpp"
#include "runtime/storage.hpp"
#include "smith/error.hpp"

namespace smith {
namespace detail {
namespace {

bool holds_only_integers(std::string_view bytes, std::optional<Format> format) {
    if (is_zip(bytes) || is_npy(bytes) || is_matrix_market(bytes) || is_sms(bytes)) return true;
    return format == Format::triples || format == Format::mtx || format == Format::sms || format == Format::npy;
}

PolynomialMatrix constants_of(const AnyMatrix& any, const PolynomialRing& ring, const Source& source) {
    const SparseMatrix a = sparse_copy(any, source.context);
    source.require_memory(a.rows(), a.cols() * sizeof(Polynomial));
    PolynomialMatrix constants(a.rows(), a.cols());
    for (const auto& [i, j, value] : a.entries()) constants(i, j) = residues_of(value, ring.characteristic()).value();
    return constants;
}

PolynomialMatrix read_polynomial_text(const PolynomialRing& ring, Source& source, const ReadOptions& reading) {
    const std::optional<std::string> decoded = decode_text(source);
    if (decoded) source.open(*decoded);
    narrow_to_assignment(source);
    pick_one({""}, source);
    const EntryTexts found = find_entries(ring, source);
    Growth growth(source);
    std::vector<Polynomial> entries;
    for (const std::string_view text : found.entries) {
        const std::size_t k = entries.size();
        entries.push_back(read_polynomial(text, k / found.cols, k % found.cols, ring, found.notation, source));
        growth.add(static_cast<std::size_t>(stored_bytes(entries.back())));
    }
    pass_on_notes(source, reading);
    return {found.rows, found.cols, std::move(entries)};
}

/// Returns read() once the source's text is the unpacked bytes.
template <class Read>
auto with_unpacked(std::string_view bytes, Source& source, const Read& read) {
    const Bytes unpacked = is_gzip(bytes) ? gunzip(bytes, source) : Bytes();
    source.open(is_gzip(bytes) ? unpacked.view() : bytes);
    return read();
}

PolynomialMatrix read_polynomial_bytes(std::string_view bytes, const PolynomialRing& ring, Source& source,
                                       const ReadOptions& reading) {
    return with_unpacked(bytes, source, [&] {
        if (!holds_only_integers(source.text, source.format)) return read_polynomial_text(ring, source, reading);
        return constants_of(read_bytes(source.text, source, reading), ring, source);
    });
}

RationalMatrix over_one_denominator(const PolynomialMatrix& a, const Source& source) {
    RationalMatrix result{Matrix(a.rows(), a.cols())};
    for (const Polynomial& f : a.entries()) {
        if (f.degree() > 0) source.fail(nullptr, "the entries must be numbers, and one is a polynomial");
        result.denominator = lcm(result.denominator, f.denominator());
    }
    source.require_memory(a.entries().size(), sizeof(Integer) + bit_length(result.denominator) / 8);
    std::ranges::transform(a.entries(), result.numerator.entries().begin(), [&](const Polynomial& f) {
        return f.is_zero() ? 0 : f.numerators().front() * exact_quotient(result.denominator, f.denominator());
    });
    return result;
}

}  // namespace

RationalMatrix read_rational_matrix(const std::string& path, const ReadOptions& reading, const Options& options) {
    Context context(options);
    const Phase phase(context, "reading");
    const std::string name = path == "-" ? "standard input" : path;
    Source source(name, reading, context);
    return with_unpacked(load_shared_file(path, source).view(), source, [&]() -> RationalMatrix {
        const std::string_view bytes = source.text;
        try {
            Source integers(name, reading, context);
            return {to_dense(read_bytes(bytes, integers, reading), options)};
        } catch (const InputError&) {
            if (holds_only_integers(bytes, reading.format) || !contains(bytes, '/')) throw;
        }
        return over_one_denominator(read_polynomial_text(PolynomialRing("Q[x]"), source, reading), source);
    });
}

}  // namespace detail

PolynomialMatrix read_matrix(const std::string& path, const PolynomialRing& ring, const ReadOptions& reading,
                             const Options& options) {
    detail::Context context(options);
    const detail::Phase phase(context, "reading");
    detail::Source source(path == "-" ? "standard input" : path, reading, context);
    return detail::read_polynomial_bytes(detail::load_shared_file(path, source).view(), ring, source, reading);
}

PolynomialMatrix parse_matrix(std::string_view bytes, const PolynomialRing& ring, const ReadOptions& reading,
                              const Options& options) {
    detail::Context context(options);
    const detail::Phase phase(context, "reading");
    detail::Source source("", reading, context);
    return detail::read_polynomial_bytes(bytes, ring, source, reading);
}

}  // namespace smith
