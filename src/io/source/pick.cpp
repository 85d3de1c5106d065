#include "io/source/pick.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "io/source/text.hpp"

namespace smith::detail {
namespace {

std::string noun_for(const Source& source, std::size_t count = 1) {
    constexpr std::array<std::array<const char*, 2>, 4> nouns{
        {{"matrix", "matrices"}, {"complex", "complexes"}, {"graph", "graphs"}, {"presentation", "presentations"}}};
    return nouns[static_cast<std::size_t>(source.subject)][count == 1 ? 0 : 1];
}

std::string names_text(const std::vector<std::string_view>& names, const Source& source) {
    constexpr std::size_t most_listed = 30;
    std::string text = std::to_string(names.size()) + " " + noun_for(source, names.size());
    for (std::size_t i = 0; i < std::min(names.size(), most_listed); ++i) {
        text += i == 0 ? ": " : ", ";
        text += names[i].empty() ? "number " + std::to_string(i + 1) : excerpt(names[i]);
    }
    return names.size() > most_listed ? text + " and more" : text;
}

}  // namespace

std::size_t pick_one(const std::vector<std::string_view>& names, Source& source) {
    if (names.empty()) source.fail(nullptr, "the file holds no " + noun_for(source));
    if (!source.pick) {
        if (names.size() == 1) return 0;
        source.fail(nullptr,
                    "the file holds " + names_text(names, source) + "; --pick chooses one by its name or number");
    }
    const std::string wanted = *std::exchange(source.pick, std::nullopt);
    const auto count = std::count(names.begin(), names.end(), wanted);
    if (count > 1) {
        source.fail(nullptr, excerpt(wanted) + " names several of the file's " + names_text(names, source) +
                                 "; --pick also takes a number");
    }
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (count == 1 ? names[i] == wanted : std::to_string(i + 1) == wanted) return i;
    }
    source.fail(nullptr, "there is no " + noun_for(source) + " " + excerpt(wanted) + "; the file holds " +
                             names_text(names, source));
}

}  // namespace smith::detail
