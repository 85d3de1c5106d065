// Macaulay2 cuts a display that is too wide, a net, into pieces with a line of dashes between them. It cuts at a column
// of spaces, which is dropped, or, if the last two thirds of the line have none, at its end, even inside a number.
#include "io/dialects/nets.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "io/source/text.hpp"

namespace smith::detail {
namespace {

bool is_dashes(std::string_view line) { return consists_of(line, "- \r") && contains(line, "---"); }

class NetJoiner {
public:
    NetJoiner(std::size_t height, std::size_t width) : width_(width), rows_(height) {}

    void append(const std::vector<std::string_view>& piece) {
        const bool is_inside = may_be_cut_inside_ && continues_entries(piece);
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            rows_[i].append(is_inside ? "" : " ").append(piece[i]).append(piece[i].size() < width_ ? " " : "");
        }
        may_be_cut_inside_ = has_no_gap(piece);
    }

    [[nodiscard]] Unwrapped finish() const {
        Unwrapped joined{"", is_doubtful_};
        for (const std::string& row : rows_) joined.text.append(row).append("\n");
        return joined;
    }

private:
    /// After a cut between columns every row starts with an entry, and inside one only the rows that reached the cut
    /// do.
    bool continues_entries(const std::vector<std::string_view>& piece) {
        if (std::any_of(piece.begin(), piece.end(), [](auto row) { return row.empty() || row.front() == ' '; }))
            return true;
        if (std::any_of(rows_.begin(), rows_.end(), [](const auto& row) { return row.ends_with(' '); })) return false;
        const bool all_go_on = std::all_of(piece.begin(), piece.end(),
                                           [](auto row) { return is_digit(row.front()) || row.front() == ','; });
        is_doubtful_ = is_doubtful_ || all_go_on;
        return all_go_on;
    }

    /// Whether the piece fills the line and has no column of spaces at which it could have been cut.
    [[nodiscard]] bool has_no_gap(const std::vector<std::string_view>& piece) const {
        std::vector<bool> is_filled;
        for (const std::string_view row : piece) {
            is_filled.resize(std::max(is_filled.size(), row.size()));
            for (std::size_t j = 0; j < row.size(); ++j) is_filled[j] = is_filled[j] || row[j] != ' ';
        }
        const auto first_cut = static_cast<std::ptrdiff_t>(width_ / 3 + 1);
        return is_filled.size() == width_ &&
               std::find(is_filled.begin() + first_cut, is_filled.end(), false) == is_filled.end();
    }

    std::size_t width_;
    std::vector<std::string> rows_;
    bool may_be_cut_inside_ = false;
    bool is_doubtful_ = false;
};

}  // namespace

std::optional<Unwrapped> unwrap_net(std::string_view text, Source& source) {
    if (!contains(text, "---")) return std::nullopt;
    source.require_memory(text.size(), sizeof(std::string));
    const std::vector<std::string_view> filled = content_lines(text);
    if (std::none_of(filled.begin(), filled.end(), is_dashes)) return std::nullopt;
    std::vector<std::string_view> lines;
    for (text = {text.data(), end_of(filled.back())}; !text.empty();) lines.push_back(take_line(text));
    const auto dashes = std::find_if(lines.begin(), lines.end(), is_dashes);
    const auto height = static_cast<std::size_t>(dashes - lines.begin());
    NetJoiner joiner(height, trimmed(*dashes).size());
    const std::size_t margin = dashes->find('-');
    std::vector<std::string_view> piece;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        std::string_view line = lines[i];
        source.tick(line.data());
        const bool is_between = i % (height + 1) == height;
        if (is_dashes(line) != is_between) source.fail(line.data(), "the wrapped pieces differ in height");
        if (is_between) continue;
        while (!line.empty() && is_space(line.back())) line.remove_suffix(1);
        // The first line has lost its margin with its label.
        const std::string_view cut = line.substr(0, i == 0 ? 0 : margin);
        if (!consists_of(cut, " ")) source.fail(cut.data(), "the line starts left of the line of dashes");
        piece.push_back(line.substr(cut.size()));
        if (piece.size() == height) joiner.append(std::exchange(piece, {}));
    }
    if (!piece.empty()) source.fail_cut_off("the last wrapped piece lacks rows");
    return joiner.finish();
}

}  // namespace smith::detail
