#pragma once

#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/objects/symbols.hpp"

namespace smith::detail {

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
    std::size_t add(const Symbol& name);
    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

    /// None, the only one, or two of many; a whole generator comes first. With `capitals_invert`, a name whose first
    /// letter is in the other case is the inverse.
    [[nodiscard]] std::vector<Word> readings(std::string_view name, bool capitals_invert = false) const;
    /// As "'a*b^-1'".
    [[nodiscard]] std::string quoted(const Word& word) const;

private:
    [[nodiscard]] std::optional<Letter> find(std::string key, bool capitals_invert) const;

    Source& source_;
    std::vector<std::string> names_;
    std::unordered_map<std::string, std::size_t> numbers_;
    std::set<std::size_t, std::greater<>> lengths_;
};

}  // namespace smith::detail
