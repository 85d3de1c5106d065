#pragma once

#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/objects/presentations/symbols.hpp"

namespace smith::detail {

/// With its name and its places in the tables.
inline constexpr std::size_t bytes_per_generator = 400;

/// The generators of one presentation, and the ways to read a name as several of them.
class Alphabet {
public:
    struct Letter {
        std::size_t generator;
        bool is_inverse;
    };
    using Word = std::vector<Letter>;

    explicit Alphabet(Source& source) : source_(source) {}

    /// The generator's number. A new one gets the next.
    std::size_t add(std::string_view name, const char* at);
    std::size_t add(const Symbol& name) { return add(name.text, name.text.data()); }
    /// Fails unless the name is new.
    void declare(std::string_view name, const char* at);
    /// Notes two generators that are likely meant as one.
    void note_spellings() const;
    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

    /// None, the only one, or two of many; a whole generator comes first. With `capitals_invert`, a name whose first
    /// letter is in the other case is the inverse.
    [[nodiscard]] std::vector<Word> readings(std::string_view name, bool capitals_invert = false) const;
    /// As "'a*b^-1'".
    [[nodiscard]] std::string quoted(const Word& word) const;

    /// In a program, a name is one of these variables and never a product. `free_group` holds the generators.
    std::map<std::string, std::size_t, std::less<>> variables;
    std::optional<std::string> free_group;

private:
    [[nodiscard]] std::optional<Letter> find(std::string key, bool capitals_invert) const;

    Source& source_;
    std::vector<std::string> names_;
    std::unordered_map<std::string, std::size_t> numbers_;
    std::set<std::size_t, std::greater<>> lengths_;
};

}  // namespace smith::detail
