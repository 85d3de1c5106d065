#include "arith/divided.hpp"

#include <functional>

#include "arith/copies.hpp"
#include "arith/product.hpp"
#include "arith/scans.hpp"
#include "base/fmpz.hpp"
#include "cost/operations.hpp"
#include "runtime/checkpoint/archive.hpp"
#include "runtime/storage.hpp"

namespace smith::detail {
namespace {

Matrix laid_out(Matrix a, Layout layout) { return layout == Layout::plain ? std::move(a) : transpose(std::move(a)); }

}  // namespace

double Divided::bytes() const { return division_.joined(stored_bytes(own()), std::ranges::max); }

Divided Divided::counted(Context& context) && {
    held_ = std::make_shared<Reservation>(context.hold(bytes()));
    return std::move(*this);
}

Divided Divided::undivided(Context& context) const {
    if (!is_divided()) return *this;
    context.require_memory(real(rows()) * real(cols()) * integer_bytes(real(bits(context))),
                           "a whole copy of the " + shape_text(*this) + " matrix");
    Matrix all(rows(), cols());
    division_.gather_rows(view(own()), index_range(0, rows()), view(all));
    return Divided(std::move(all)).counted(context);
}

Divided Divided::dealt(Context& context) const {
    const Division rows_dealt(rows(), context.options().ranks);
    if (is_divided() || !rows_dealt.is_divided()) return *this;
    rows_dealt.require_same(hash_of(own()));
    return {submatrix(own(), rows_dealt.lines(), index_range(0, cols()), context), rows_dealt};
}

Matrix Divided::block(const Indices& rows, const Indices& cols, Context& context, Layout layout) const {
    if (!is_divided()) return own_rows(rows, cols, context, layout);
    return laid_out(gather_rows(own_rows(rows, cols, context), division_.of(rows.size())), layout);
}

Divided Divided::part(const Indices& rows, const Indices& cols, Context& context, Layout layout) const {
    context.require_memory(sizeof(Integer) * real(rows.size()) * real(cols.size()) / real(division_.holders()),
                           "a copy of the matrix");
    return (layout == Layout::plain ? Divided(own_rows(rows, cols, context), division_.of(rows.size()))
                                    : Divided(own_columns(rows, cols, context, layout), division_.of(cols.size())))
        .counted(context);
}

Matrix Divided::own_rows(const Indices& rows, const Indices& cols, Context& context, Layout layout) const {
    if (!is_divided())
        return layout == Layout::plain ? submatrix(own(), rows, cols, context)
                                       : transposed_submatrix(own(), rows, cols, context);
    Matrix result = zero_matrix(division_.of(rows.size()).held(), cols.size(), context);
    division_.deal_rows(view(own()), rows, cols, view(result));
    return laid_out(std::move(result), layout);
}

Matrix Divided::own_columns(const Indices& rows, const Indices& cols, Context& context, Layout layout) const {
    if (!is_divided()) return own_rows(rows, cols, context, layout);
    Matrix result = zero_matrix(rows.size(), division_.of(cols.size()).held(), context);
    division_.deal_columns(view(own()), rows, cols, view(result));
    return laid_out(std::move(result), layout);
}

Divided Divided::transposed(Context& context) const {
    Divided result = part(index_range(0, rows()), index_range(0, cols()), context, Layout::transposed);
    result.outer_bound_ = outer_bound_;
    return result;
}

std::size_t Divided::bits(Context& context) const {
    return division_.joined(max_bit_length(own().entries(), context), std::ranges::max);
}

Integer Divided::content(Context& context) const {
    return division_.joined(shared_content(0, own().entries(), context), gcd);
}

SparseMatrix Divided::nonzeros(Context& context) const {
    constexpr std::size_t band = 64;
    std::vector<SparseMatrix::Entry> entries;
    Grid<Integer> room;
    for (std::size_t top = 0; top < rows() && cols() != 0; top += band) {
        const View<const Integer> part = division_.row_range(view(own()), top, std::min(top + band, rows()), room);
        for (std::size_t i = 0; i < part.rows(); ++i) {
            for (std::size_t j = 0; j < cols(); ++j) {
                if (!is_zero(part(i, j))) entries.push_back({top + i, j, part(i, j)});
            }
        }
        context.require_memory(real(sizeof(SparseMatrix::Entry) * entries.size()), "a sparse copy of the matrix");
        context.poll();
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
