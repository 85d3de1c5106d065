#include "arith/divided.hpp"

#include <bit>
#include <functional>
#include <numeric>

#include "arith/copies.hpp"
#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "arith/scans.hpp"
#include "base/fmpz.hpp"
#include "cost/operations.hpp"
#include "runtime/checkpoint/archive.hpp"
#include "runtime/storage.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

Matrix laid_out(Matrix a, Layout layout) { return layout == Layout::plain ? std::move(a) : transpose(std::move(a)); }

template <class Word>
View<Word> view(Grid<Word>& a) {
    return a.view();
}

template <class Entries>
using WordOf = std::remove_cvref_t<decltype(*std::declval<Entries>().row(0))>;

/// So many rows of a narrow matrix are Integers at a time.
std::size_t widened_rows(const Divided& a) {
    return std::max<std::size_t>(256, (std::size_t{1} << 20) / (a.cols() + 1));
}

/// The held rows [top, bottom).
Matrix own_band(const Divided& a, std::size_t top, std::size_t bottom, Context& context) {
    Matrix band = zero_matrix(bottom - top, a.cols(), context);
    a.visit([&](auto own) {
        Pace(context).each(band.rows(), band.entries().size(),
                           [&](std::size_t i) { set_entries(band.row(i).data(), own.row(top + i), a.cols()); });
    });
    return band;
}

}  // namespace

Divided::Divided(Matrix&& a)
    : own_(std::make_shared<NarrowMatrix>(std::move(a))),
      integers_(&std::get<Matrix>(*own_)),
      division_(integers_->rows()),
      cols_(integers_->cols()) {}

Divided::Divided(NarrowMatrix own, const Division& rows)
    : Divided(std::make_shared<NarrowMatrix>(std::move(own)), rows, 0) {
    cols_ = std::visit([](const auto& a) { return a.cols(); }, *own_);
}

Divided::Divided(std::shared_ptr<const NarrowMatrix> array, const Division& rows, std::size_t cols)
    : own_(std::move(array)), integers_(std::get_if<Matrix>(own_.get())), division_(rows), cols_(cols) {}

const Matrix& Divided::own() const {
    if (is_narrow()) throw Error("internal error: a route needs the entries of a narrow matrix as integers");
    return *integers_;
}

std::optional<View<const Short>> Divided::shorts() const {
    const auto* shorts = std::get_if<Grid<Short>>(own_.get());
    return shorts != nullptr ? std::optional(corner_of(*shorts)) : std::nullopt;
}

std::span<const Integer> Divided::own_row(std::size_t i, std::vector<Integer>& room) const {
    if (!is_narrow()) return own().row(i);
    room.resize(cols());
    visit([&](auto own) { set_entries(room.data(), own.row(i), cols()); });
    return room;
}

Divided Divided::converted(NarrowMatrix target, Context& context) const {
    const auto fill = [&](auto& all) {
        visit([&](auto own) {
            Pace(context).each(own.rows(), own.rows() * cols() / 2,
                               [&](std::size_t i) { set_entries(view(all).row(i), own.row(i), cols()); });
        });
    };
    std::visit(fill, target);
    Divided result = Divided(std::move(target), division_).counted(context);
    result.outer_bound_ = outer_bound_;
    return result;
}

Divided Divided::widened(Context& context) const {
    if (!is_narrow()) return *this;
    context.require_memory(sizeof(Integer) * real(rows()) * real(cols()) / real(division_.holders()),
                           "a copy of the matrix");
    return converted(zero_matrix(division_.held(), cols(), context), context);
}

Divided Divided::in_shorts(Context& context) const {
    if (shorts()) return *this;
    context.require_memory(sizeof(Short) * real(rows()) * real(cols()) / real(division_.holders()),
                           "reading the matrix");
    return converted(Grid<Short>(division_.held(), cols()), context);
}

double Divided::bytes() const {
    if (!is_narrow()) return division_.joined(stored_bytes(own()), std::ranges::max);
    const std::size_t word = visit([](auto own) { return sizeof(WordOf<decltype(own)>); });
    return real(word) * real(rows()) * real(cols()) / real(division_.holders());
}

Divided Divided::counted(Context& context) && {
    held_ = std::make_shared<Reservation>(context.hold(bytes()));
    return std::move(*this);
}

Divided Divided::undivided(Context& context) const {
    if (!is_divided()) return *this;
    context.require_memory(real(rows()) * real(cols()) * integer_bytes(real(bits(context))),
                           "a whole copy of the " + shape_text(*this) + " matrix");
    Matrix all(rows(), cols());
    division_.gather_rows(view(widened(context).own()), index_range(0, rows()), view(all));
    return Divided(std::move(all)).counted(context);
}

Divided Divided::dealt(Context& context) const {
    const Division rows_dealt(rows(), context.options().ranks);
    if (is_divided() || !rows_dealt.is_divided()) return *this;
    rows_dealt.require_same(hash());
    return visit([&]<class Word>(View<const Word> all) {
        std::conditional_t<std::is_trivial_v<Word>, Grid<Word>, Matrix> held(rows_dealt.held(), cols());
        copy_block(all, rows_dealt.lines(), index_range(0, cols()), Layout::plain, view(held), context);
        return Divided(std::move(held), rows_dealt);
    });
}

template <class Word>
void Divided::copy_share(const Indices& rows, const Indices& cols, Side shared, Layout layout, View<Word> target,
                         Context& context) const {
    visit([&]<class Stored>(View<const Stored> own) {
        if (!is_divided()) return copy_block(own, rows, cols, layout, target, context);
        const auto deal = [&](View<Stored> share) {
            shared == Side::rows ? division_.deal_rows(own, rows, cols, share)
                                 : division_.deal_columns(own, rows, cols, share);
        };
        if constexpr (std::is_same_v<Stored, Word>) {
            if (layout == Layout::plain) return deal(target);
        }
        Grid<Stored> share = layout == Layout::plain ? Grid<Stored>(target.rows(), target.cols())
                                                     : Grid<Stored>(target.cols(), target.rows());
        deal(share.view());
        copy_block<Stored>(share.view(), index_range(0, share.rows()), index_range(0, share.cols()), layout, target,
                           context);
    });
}

Matrix Divided::block(const Indices& rows, const Indices& cols, Context& context, Layout layout) const {
    if (!is_divided()) return own_rows(rows, cols, context, layout);
    return laid_out(gather_rows(own_rows(rows, cols, context), division_.of(rows.size())), layout);
}

Divided Divided::part(const Indices& rows, const Indices& cols, Context& context, Layout layout) const {
    const bool is_plain = layout == Layout::plain;
    const Division dealt = division_.of((is_plain ? rows : cols).size());
    const std::size_t width = (is_plain ? cols : rows).size();
    context.require_memory(
        real(shorts() ? sizeof(Short) : sizeof(Integer)) * real(dealt.count()) * real(width) / real(dealt.holders()),
        "a copy of the matrix");
    const auto filled = [&](auto target) {
        copy_share(rows, cols, is_plain ? Side::rows : Side::columns, layout, view(target), context);
        return Divided(std::move(target), dealt).counted(context);
    };
    return shorts() ? filled(Grid<Short>(dealt.held(), width)) : filled(zero_matrix(dealt.held(), width, context));
}

Matrix Divided::own_rows(const Indices& rows, const Indices& cols, Context& context, Layout layout) const {
    const std::size_t held = division_.of(rows.size()).held();
    Matrix result =
        layout == Layout::plain ? zero_matrix(held, cols.size(), context) : zero_matrix(cols.size(), held, context);
    copy_share(rows, cols, Side::rows, layout, view(result), context);
    return result;
}

Matrix Divided::own_columns(const Indices& rows, const Indices& cols, Context& context, Layout layout) const {
    const std::size_t held = division_.of(cols.size()).held();
    Matrix result =
        layout == Layout::plain ? zero_matrix(rows.size(), held, context) : zero_matrix(held, rows.size(), context);
    copy_share(rows, cols, Side::columns, layout, view(result), context);
    return result;
}

Divided Divided::transposed(Context& context) const {
    Divided result = part(index_range(0, rows()), index_range(0, cols()), context, Layout::transposed);
    result.outer_bound_ = outer_bound_;
    return result;
}

std::size_t Divided::bits(Context& context) const {
    const std::size_t own_bits = visit([&]<class Word>(View<const Word> own) -> std::size_t {
        if constexpr (std::is_trivial_v<Word>) {
            return std::bit_width(largest_size(own, context));
        } else {
            return max_bit_length(integers_->entries(), context);
        }
    });
    return division_.joined(own_bits, std::ranges::max);
}

Integer Divided::content(Context& context) const {
    if (!is_narrow()) return division_.joined(shared_content(0, own().entries(), context), gcd);
    Integer content;
    std::vector<Integer> room;
    for (std::size_t i = 0; i < division_.held() && content != 1; ++i)
        content = shared_content(std::move(content), own_row(i, room), context);
    return division_.joined(content, gcd);
}

Divided Divided::over(const Integer& divisor, Context& context) const {
    return visit([&]<class Word>(View<const Word> own) {
        if constexpr (std::is_trivial_v<Word>) {
            Grid<Word> quotients(own.rows(), own.cols());
            Pace(context).each(own.rows(), own.rows() * own.cols(),
                               [&, d = static_cast<Word>(*raw(divisor))](std::size_t i) {
                                   for (std::size_t j = 0; j < own.cols(); ++j)
                                       quotients(i, j) = static_cast<Word>(own(i, j) / d);
                               });
            return Divided(std::move(quotients), division_).counted(context);
        } else {
            Matrix quotients = *integers_;
            divide_entries(quotients, divisor, context);
            return Divided(std::move(quotients), division_).counted(context);
        }
    });
}

Hash Divided::hash() const {
    Hash sum;
    std::vector<Integer> room;
    for (std::size_t k = 0; k < division_.held(); ++k)
        sum += hash_of_rows(View<const Integer>(own_row(k, room).data(), 1, cols(), cols()), division_.line(k));
    return hash_of_matrix(rows(), cols(), division_.joined(sum, [](Hash x, const Hash& y) { return x += y; }));
}

SparseMatrix Divided::nonzeros(Context& context) const {
    constexpr std::size_t band = 64;
    std::vector<SparseMatrix::Entry> entries;
    visit([&]<class Word>(View<const Word> own) {
        Grid<Word> room;
        for (std::size_t top = 0; top < rows() && cols() != 0; top += band) {
            const View<const Word> part = division_.row_range(own, top, std::min(top + band, rows()), room);
            for (std::size_t i = 0; i < part.rows(); ++i) {
                for (std::size_t j = 0; j < cols(); ++j) {
                    if (!is_zero_entry(part(i, j))) entries.push_back({top + i, j, part(i, j)});
                }
            }
            context.require_memory(real(sizeof(SparseMatrix::Entry) * entries.size()), "a sparse copy of the matrix");
            context.poll();
        }
    });
    return {rows(), cols(), std::move(entries)};
}

Matrix own_times(const Divided& a, const Matrix& b, Context& context) {
    if (!a.is_narrow()) return multiply(a.own(), b, context);
    if (const auto shorts = a.shorts(); shorts && has_fast_shorts(context))
        return multiply_by_shorts(*shorts, b, context);
    Matrix product(a.division().held(), b.cols());
    for (std::size_t top = 0; top < product.rows(); top += widened_rows(a)) {
        const std::size_t bottom = std::min(product.rows(), top + widened_rows(a));
        set_rows(product, index_range(top, bottom), multiply(own_band(a, top, bottom, context), b, context));
    }
    return product;
}

Matrix divided_times(const Divided& a, const Matrix& b, Context& context) {
    return gather_rows(own_times(a, b, context), a.division());
}

Matrix times_divided(const Matrix& a, const Divided& b, Context& context) {
    if (!b.is_divided() && !b.is_narrow()) return multiply(a, b.own(), context);
    const Indices lines = b.division().lines();
    const std::size_t height = b.is_narrow() ? widened_rows(b) : lines.size();
    Matrix sum(a.rows(), b.cols());
    for (std::size_t top = 0; top < lines.size(); top += height) {
        const std::span some = std::span(lines).subspan(top, std::min(height, lines.size() - top));
        const Matrix weights = select_columns(a, {some.begin(), some.end()});
        const Matrix terms = b.is_narrow() ? multiply(weights, own_band(b, top, top + some.size(), context), context)
                                           : multiply(weights, b.own(), context);
        std::ranges::transform(sum.entries(), terms.entries(), sum.entries().begin(), std::plus());
    }
    b.division().join(sum.entries(), std::plus());
    return sum;
}

Matrix multiply_together(const Matrix& a, const Matrix& b, const Division& ranks, Context& context) {
    if (!ranks.is_divided()) return multiply(a, b, context);
    const Division rows = ranks.of(a.rows(), 1);
    return gather_rows(multiply(select_rows(a, rows.lines()), b, context), rows);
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
