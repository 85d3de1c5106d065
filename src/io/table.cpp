#include "io/readers.hpp"
#include "io/text.hpp"

namespace smith::detail {

Matrix read_table(Source& source) {
    std::string_view rest = source.text;
    const std::size_t rows = source.dimension(take_word(rest));
    const std::size_t cols = source.dimension(take_word(rest));
    std::vector<Integer> entries;
    for (std::string_view word; !(word = take_word(rest)).empty();) entries.push_back(source.integer(word));
    return {rows, cols, std::move(entries)};
}

}  // namespace smith::detail
