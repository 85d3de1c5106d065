#include "modular/divided.hpp"

#include <functional>

#include "core/archive.hpp"
#include "core/fmpz.hpp"
#include "cost/operations.hpp"
#include "modular/product.hpp"
#include "modular/scans.hpp"

namespace smith::detail {

Divided Divided::undivided(Context& context) const {
    if (!is_divided()) return *this;
    context.require_memory(real(rows()) * real(cols()) * integer_bytes(real(bits(context))),
                           "a whole copy of the " + shape_text(*this) + " matrix");
    Matrix all(rows(), cols());
    division_.gather_rows(view(own()), index_range(0, rows()), view(all));
    return all;
}

Divided Divided::dealt(const Context& context) const {
    const Division rows_dealt(rows(), context.options().ranks);
    if (is_divided() || !rows_dealt.is_divided()) return *this;
    const Hash hash = hash_of(own());
    rows_dealt.require_same(std::vector<Integer>{hash.low, hash.high});
    return {select_rows(own(), rows_dealt.lines()), rows_dealt};
}

Matrix Divided::block(const Indices& rows, const Indices& cols) const {
    return gather_rows(own_rows(rows, cols), division_.of(rows.size()));
}

Divided Divided::part(const Indices& rows, const Indices& cols) const {
    return {own_rows(rows, cols), division_.of(rows.size())};
}

Matrix Divided::own_rows(const Indices& rows, const Indices& cols) const {
    Matrix result(division_.of(rows.size()).held(), cols.size());
    division_.deal_rows(view(own()), rows, cols, view(result));
    return result;
}

Matrix Divided::own_columns(const Indices& rows, const Indices& cols) const {
    Matrix result(rows.size(), division_.of(cols.size()).held());
    division_.deal_columns(view(own()), rows, cols, view(result));
    return result;
}

Divided Divided::transposed_part(const Indices& rows, const Indices& cols) const {
    return {transpose(own_columns(rows, cols)), division_.of(cols.size())};
}

Divided Divided::transposed() const {
    return is_divided() ? transposed_part(index_range(0, rows()), index_range(0, cols())) : own().transposed();
}

std::size_t Divided::bits(Context& context) const {
    return division_.joined(max_bit_length(own().entries(), context), std::ranges::max);
}

Integer Divided::content(Context& context) const {
    return division_.joined(shared_content(0, own().entries(), context), gcd);
}

SparseMatrix Divided::nonzeros() const {
    if (!is_divided()) return SparseMatrix(own());
    std::vector<SparseMatrix::Entry> entries;
    constexpr std::size_t band = 64;
    for (std::size_t top = 0; top < rows(); top += band) {
        Matrix all(std::min(band, rows() - top), cols());
        division_.gather_rows(view(own()), index_range(top, top + all.rows()), view(all));
        for (std::size_t k = 0; k < all.entries().size(); ++k) {
            if (Integer& entry = all.entries()[k]; !is_zero(entry))
                entries.push_back({top + k / cols(), k % cols(), std::move(entry)});
        }
    }
    return {rows(), cols(), std::move(entries)};
}

Matrix divided_times(const Divided& a, const Matrix& b, Context& context) {
    return gather_rows(multiply(a.own(), b, context), a.division());
}

Matrix times_divided(const Matrix& a, const Divided& b, Context& context) {
    if (!b.is_divided()) return multiply(a, b.own(), context);
    Matrix sum = multiply(select_columns(a, b.division().lines()), b.own(), context);
    b.division().join(sum.entries(), std::plus());
    return sum;
}

Matrix gather_rows(Matrix own, const Division& rows) {
    if (!rows.is_divided()) return own;
    Matrix all(rows.count(), own.cols());
    rows.gather_rows<Integer>(view(own), index_range(0, rows.count()), view(all));
    return all;
}

Matrix gather_columns(Matrix own, const Division& cols) {
    if (!cols.is_divided()) return own;
    Matrix all(own.rows(), cols.count());
    cols.gather_columns<Integer>(view(own), view(all));
    return all;
}

}  // namespace smith::detail
