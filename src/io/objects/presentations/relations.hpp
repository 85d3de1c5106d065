// Relations, read straight into sums of exponents: no word is ever expanded.
#pragma once

#include <vector>

#include "io/objects/document.hpp"
#include "io/objects/presentations/alphabet.hpp"

namespace smith::detail {

/// The matrix of relations as it is read. An expression is the terms from some place to the end.
class RelationTerms {
public:
    explicit RelationTerms(Symbols& symbols) : symbols_(symbols), growth_(symbols.source) {}

    [[nodiscard]] std::size_t size() const { return terms_.size(); }
    void add(std::size_t generator, Integer exponent);
    void multiply(std::size_t start, const Integer& factor);
    void drop(std::size_t start) { terms_.resize(start); }

    /// Reads one relation, or a chain of equal sides. read_side adds the terms of one.
    template <class ReadSide>
    void read_chain(ReadSide read_side) {
        read_side();
        if (!symbols_.is_at("=")) ++rows_;
        while (symbols_.accept('=')) {
            const std::size_t start = size();
            read_side();
            end_equation(start, symbols_.is_at("="));
        }
    }

    SparseMatrix finish(std::size_t generators) { return {rows_, generators, std::move(terms_)}; }

private:
    /// Moves the right side, which starts there, to the left, and may start the next row with it.
    void end_equation(std::size_t right, bool continues);

    Symbols& symbols_;
    Growth growth_;
    std::vector<SparseMatrix::Entry> terms_;
    std::size_t rows_ = 0;
};

/// Takes a number, or arithmetic in brackets, with its sign. `depth` is that of the brackets around.
Integer take_signed_integer(Symbols& symbols, std::size_t& depth);
/// Whether the next symbols are such.
bool starts_signed_integer(const Symbols& symbols);
/// The same, and then its exponent if it has one.
Integer take_integer_power(Symbols& symbols, std::size_t& depth);

/// As people write, or as programs print: one relation on each line, where a capital may be an inverse.
enum class WordLayout { written, printed };

/// Each reads relations up to a >, a closing bracket or the end of the text.
SparseMatrix read_words(Symbols& symbols, const Alphabet& alphabet, WordLayout layout = WordLayout::written);
/// The relations of a list in any brackets that is all of the text.
SparseMatrix read_listed_words(std::string_view list, const Alphabet& alphabet, Source& source);
/// Whether the relations up to the > have a sign, or a number other than 1, outside their exponents.
bool has_sums(const Symbols& symbols);
/// With `declares_names`, each new name is a generator.
SparseMatrix read_sums(Symbols& symbols, Alphabet& alphabet, bool declares_names);

}  // namespace smith::detail
