// The operations of an elimination on one side of a matrix, and their product with vectors.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "sparse/vectors.hpp"

namespace smith::detail {

class Archive;
class Record;

/// line = the sum of the terms and `more`. If a term is in that line itself, it is a unit, and the sum is zero instead.
struct Equation {
    std::size_t line = 0;
    Terms terms;
    bool has_own_term = false;
    /// Null for none.
    const Term* more = nullptr;
};

enum class StepKind : std::uint8_t {
    /// For each term, line `col` gains `value` times the step's line.
    shear,
    /// The same, where the step's line ends as that of a pivot of 1 or -1.
    unit_shear,
    /// The step's line becomes the combination in the first two terms, and its partner that in the last two.
    /// Each two list the step's line first. The determinant is 1.
    pair,
};

/// A unimodular matrix E = E_1 E_2 ..., as column operations on a matrix whose columns are called lines.
/// The log of the rows of A holds the operations on the columns of A^T.
template <class Element>
class BasicLog {
public:
    using Kind = StepKind;
    struct Step {
        Kind kind;
        std::size_t line;
        BasicTerms<Element> terms;
    };

    /// Back substitution: Product::column solves the equations, from the last to the first. `equation` gives the k-th
    /// on any thread. For integers.
    static BasicLog substitution(std::size_t count, const std::function<Equation(std::size_t)>& equation, Pace pace);

    void add_term(std::size_t line, Element value) {
        heap_bytes_ += heap_bytes(value);
        terms_.push_back({line, std::move(value)});
    }
    /// Makes a step of the terms added since the last one, unless there are none.
    void end_step(Kind kind, std::size_t line) {
        if (terms_.size() != start(size())) ends_.push_back({kind, line, terms_.size()});
    }
    /// Keeps the first steps.
    void truncate(std::size_t count) {
        for (const auto& term : std::span(terms_).subspan(start(count))) heap_bytes_ -= heap_bytes(term.value);
        terms_.resize(start(count));
        ends_.resize(count);
    }

    [[nodiscard]] std::size_t size() const { return ends_.size(); }
    [[nodiscard]] std::size_t term_count() const { return terms_.size(); }
    [[nodiscard]] std::size_t bytes() const {
        return sizeof(BasicTerm<Element>) * terms_.size() + sizeof(End) * size() + heap_bytes_;
    }
    [[nodiscard]] Step operator[](std::size_t k) const {
        return {ends_[k].kind, ends_[k].line, std::span(terms_).subspan(start(k), ends_[k].end - start(k))};
    }

    void describe(Archive& archive);

private:
    struct End {
        Kind kind;
        std::size_t line, end;

        void describe(Archive& archive);
    };
    [[nodiscard]] std::size_t start(std::size_t k) const { return k == 0 ? 0 : ends_[k - 1].end; }

    std::vector<End> ends_;
    BasicVector<Element> terms_;
    std::size_t heap_bytes_ = 0;
};
using Log = BasicLog<Integer>;

template <>
Log Log::substitution(std::size_t count, const std::function<Equation(std::size_t)>& equation, Pace pace);
template <>
void Log::End::describe(Archive& archive);
template <>
void Log::describe(Archive& archive);

/// What replay() makes of a vector x.
enum class Product {
    /// E x: back substitution. It extends a coordinate, or a vector of the kernel, to the lines that were eliminated.
    column,
    /// The same up to a combination of the columns of E at the unit pivots, and far sparser.
    column_modulo_units,
    /// x E
    row,
    /// x E^-1, which takes a generator back to the input.
    row_by_inverse,
};

struct Replay {
    Product product = Product::column;
    /// The length of the vectors.
    std::size_t lines = 0;
    /// The first results are needed only modulo these, and get the least absolute residues. A polynomial gets
    /// coefficients in [0, modulus).
    std::span<const Integer> moduli{};
    /// If set, they change only by multiples of the columns of E at the unit pivots.
    bool reduces_only_at_units = false;
    /// For Product::column: the results leave out the lines before this one, and count from it.
    std::size_t first_kept = 0;
    /// An estimate for all the vectors, if there is one.
    double nanoseconds = 0;
    /// For integers. If set, the results so far are saved there when that is due, and loaded from there.
    Record* record = nullptr;
};

/// On all threads, in time that follows the nonzeros met. The log must count in the ledger.
Vectors replay(const Log& log, Vectors vectors, const Replay& task, Context& context);
BasicVectors<Polynomial> replay(const BasicLog<Polynomial>& log, BasicVectors<Polynomial> vectors, const Replay& task,
                                Context& context);

}  // namespace smith::detail
