// What the layers above may know of the machine: its two kinds of word, and operations on rows of them.
//
// A word holds one digit or residue exactly. It is a Short, of 16 bits, or a double.
#pragma once

#include <cstddef>
#include <string_view>
#include <type_traits>

#include "backend/kernels/selection.hpp"
#include "runtime/context.hpp"

namespace smith::detail {

template <class Word>
constexpr bool is_short = std::is_same_v<Word, Short>;

/// The largest modulus for each word. Past these, too few products fit one exact sum.
constexpr std::size_t short_modulus_limit = std::size_t{1} << 15;
constexpr std::size_t double_modulus_limit = std::size_t{1} << 24;

inline std::string_view kernel_name(const Context& context) { return kernels(context).name; }
/// Whether products of shorts beat those of doubles, bit for bit. If not, shorts are never used.
inline bool has_fast_shorts(const Context& context) { return kernels(context).has_fast_shorts; }
/// A packed matrix can be cut at the multiples of this many columns.
inline std::size_t strip_width(const Context& context) { return kernels(context).strip_width; }

/// A product of shorts is fastest for a multiple of this many rows.
inline std::size_t tile_height(const Context& context) { return kernels(context).tile_height; }

inline const SparseKernels& sparse_kernels(const Context& context) { return kernels(context).sparse; }

/// Loops along one row, on the calling thread. Residues are symmetric: |x| <= m/2.
class RowOperations {
public:
    explicit RowOperations(const Context& context) : table_(kernels(context)) {}

    /// x += factor y
    void add_multiple(double* x, const double* y, std::size_t count, double factor) const {
        table_.add_multiple(x, y, count, factor);
    }
    /// x = x mod m, for |x| <= exact_limit.
    void reduce(double* x, std::size_t count, Modulus m) const { table_.reduce(x, count, m); }
    /// x = (alpha x + beta y) mod m. The factors and x must be reduced. y may be x.
    template <class Word>
    void combine(Word* x, const Word* y, std::size_t count, Word alpha, Word beta, Modulus m) const {
        of<Word>().combine(x, y, count, alpha, beta, m);
    }
    /// x = quotient m + remainder, for |x| <= exact_limit and m > 2. The quotient may replace x.
    template <class Word>
    void divide(const double* x, double* quotient, Word* remainder, std::size_t count, Modulus m) const {
        of<Word>().divide(x, quotient, remainder, count, m);
    }
    /// x = x y mod m in each lane, or x mod m if y is null, for |x y| <= exact_limit.
    void multiply_lanes(double* x, const double* y, std::size_t count, LaneModuli m) const {
        table_.multiply_lanes(x, y, count, m);
    }

private:
    template <class Word>
    [[nodiscard]] const RowKernels<Word>& of() const {
        if constexpr (is_short<Word>) {
            return table_.shorts;
        } else {
            return table_.doubles;
        }
    }

    const Kernels& table_;
};

}  // namespace smith::detail
