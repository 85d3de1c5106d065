#include "io/objects/presentations/alphabet.hpp"

#include "io/objects/names.hpp"
#include "io/source/text.hpp"

namespace smith::detail {

std::size_t Alphabet::add(std::string_view name, const char* at) {
    constexpr std::size_t longest_name = 100;
    source_.bounded(name.size(), 1, longest_name, "the length of a name", at);
    const auto [place, is_new] = numbers_.try_emplace(canonical_name(name), names_.size());
    if (is_new) {
        names_.emplace_back(name);
        lengths_.insert(place->first.size());
    }
    return place->second;
}

void Alphabet::declare(std::string_view name, const char* at) {
    const std::size_t known = names_.size();
    if (add(name, at) != known) source_.fail(at, excerpt(name) + " is listed twice");
}

void Alphabet::note_spellings() const {
    note_compositions(std::vector<std::string_view>(names_.begin(), names_.end()), source_);
}

std::optional<Alphabet::Letter> Alphabet::find(std::string key, bool capitals_invert) const {
    if (const auto found = numbers_.find(key); found != numbers_.end()) return Letter{found->second, false};
    if (!capitals_invert || !is_letter(key[0])) return std::nullopt;
    key[0] = static_cast<char>(key[0] ^ 0x20);
    const auto found = numbers_.find(key);
    return found == numbers_.end() ? std::nullopt : std::optional(Letter{found->second, true});
}

std::vector<Alphabet::Word> Alphabet::readings(std::string_view name, bool capitals_invert) const {
    if (free_group) {
        const auto found = variables.find(name);
        return found == variables.end() ? std::vector<Word>() : std::vector<Word>(1, {{found->second, false}});
    }
    const std::string key = canonical_name(name);
    source_.require_memory(key.size(), 3 * sizeof(Letter));
    // ways[i] counts the readings of the key from i on, up to 2.
    std::vector<std::size_t> ways(key.size() + 1);
    ways.back() = 1;
    const auto letter_at = [&](std::size_t i, std::size_t length) {
        const bool leads_on = i + length <= key.size() && ways[i + length] != 0;
        return leads_on ? find(key.substr(i, length), capitals_invert) : std::nullopt;
    };
    for (std::size_t i = key.size(); i-- > 0;) {
        constexpr std::size_t between_polls = 1 << 12;
        if (i % between_polls == between_polls - 1) source_.context.poll();
        for (const std::size_t length : lengths_) {
            if (letter_at(i, length)) ways[i] = std::min<std::size_t>(2, ways[i] + ways[i + length]);
        }
    }
    std::vector<Word> words(ways[0]);
    for (std::size_t w = 0; w < words.size(); ++w) {
        for (std::size_t i = 0, to_skip = w; i < key.size();) {
            for (const std::size_t length : lengths_) {
                const std::optional<Letter> letter = letter_at(i, length);
                if (!letter) continue;
                if (to_skip < ways[i + length]) {
                    words[w].push_back(*letter);
                    i += length;
                    break;
                }
                to_skip -= ways[i + length];
            }
        }
    }
    return words;
}

std::string Alphabet::quoted(const Word& word) const {
    std::string text;
    for (const Letter& letter : word) {
        text.append(text.empty() ? "" : "*").append(names_[letter.generator]).append(letter.is_inverse ? "^-1" : "");
    }
    return excerpt(text);
}

}  // namespace smith::detail
