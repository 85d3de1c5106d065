// The symbols of a presentation. The spellings of LaTeX and Unicode become those of ASCII here.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/source/source.hpp"

namespace smith::detail {

struct Symbol {
    static constexpr char name = 'a';
    static constexpr char number = '0';
    /// A whole exponent in superscript.
    static constexpr char superscript = 's';
    /// GAP's <identity ...>.
    static constexpr char identity = 'e';
    static constexpr char end = '\0';

    /// One of the above, or else the punctuation mark.
    char kind = end;
    /// As it is spelled. A name runs as far as it can, and so may be several generators side by side.
    std::string_view text;
    bool starts_line = false;
};

/// A cursor on the symbols of a part of the source's text.
class Symbols {
public:
    Symbols(std::string_view text, Source& source);

    /// The one that is so many ahead.
    [[nodiscard]] const Symbol& peek(std::size_t ahead = 0) const {
        return symbols_[std::min(next_ + ahead, symbols_.size() - 1)];
    }
    [[nodiscard]] bool is_at(std::string_view kinds) const { return kinds.find(peek().kind) != std::string_view::npos; }
    [[nodiscard]] const Symbol& previous() const { return symbols_[next_ - 1]; }
    const Symbol& take();
    /// Takes the next if it is of this kind.
    bool accept(char kind);
    void expect(char kind);
    /// Fails at the next symbol, saying what should be there.
    [[noreturn]] void fail(const std::string& wanted) const;
    /// The text from a place up to the last symbol taken.
    [[nodiscard]] std::string_view text_since(const char* start) const;

    /// How far ahead the first symbol of these kinds is, or else the end.
    [[nodiscard]] std::size_t distance_to(std::string_view kinds) const;
    [[nodiscard]] bool has_ahead(std::string_view kinds) const { return peek(distance_to(kinds)).kind != Symbol::end; }
    /// How far ahead the bracket is that closes the next symbol, or else the end.
    [[nodiscard]] std::size_t distance_to_closer() const;

    /// Takes a number or a superscript.
    Integer take_integer();

    Source& source;

private:
    std::vector<Symbol> symbols_;
    std::size_t next_ = 0;
};

/// Counts the depth of brackets while it lives, and fails where the stack might not hold it.
class Nesting {
public:
    Nesting(std::size_t& depth, const Symbols& symbols);
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --depth_; }

private:
    std::size_t& depth_;
};

/// One spelling for x1, x_1, x_{1} and the same with a Unicode subscript.
std::string canonical_name(std::string_view name);

}  // namespace smith::detail
