// Macaulay2: rows between bars, perhaps after "cokernel" and wrapped at lines of dashes; map(ZZ^m,ZZ^n,...) from
// toExternalString; and sessions, in which the input "i1 :", the value "o1 =" and the type "o1 :" must agree.
#include <algorithm>

#include "io/dialects/dialects.hpp"
#include "io/dialects/nets.hpp"
#include "io/matrix/readers.hpp"
#include "io/matrix/remarks.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/pick.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

bool starts_value(std::string_view text) {
    skip_spaces(text);
    if (text.starts_with('|') || text.starts_with("{{") || text.starts_with("(|")) return true;
    const std::string_view name = take_name(text);
    return is_one_of(name, {"cokernel", "coker", "image", "matrix", "mutableMatrix", "map"}) &&
           (match_start(text, " |") || match_start(text, " {") || match_start(text, " (") ||
            match_start(text, " matrix"));
}

Matrix from_bars(std::string_view text, Source& source) {
    RowCollector rows(source);
    for (const std::string_view line : content_lines(text)) {
        std::string_view row = trimmed(line);
        if (!take_prefix(row, "|") || !take_suffix(row, "|"))
            source.fail(line.data(), "the row does not stand between two bars");
        rows.add_row(row);
    }
    return rows.finish();
}

AnyMatrix from_map(std::string_view text, bool is_enclosed, Source& source) {
    const char* at = text.data();
    const auto take_module = [&] {
        const std::optional<Captures> module = take_pattern(text, " @^# ,");
        if (!module || !is_one_of((*module)[0], {"ZZ", "QQ"}))
            source.fail(at, "the map is not between free modules over the ring of integers");
        return (*module)[1];
    };
    const std::string_view rows = take_module();
    const StatedSize size = source.size(rows, take_module());
    const std::string_view entries = take_until(text, ")");
    if (end_of(entries) == text.data() || (is_enclosed && !take_pattern(text, " )")))
        source.fail_cut_off("a bracket is never closed");
    take_pattern(text, " ;");
    require_nothing_more(text, source);
    if (trimmed(entries) == "0" || (size.rows == 0 && match_all(entries, "{ }")))
        return SparseMatrix(size.rows, size.cols, {});
    AnyMatrix a = read_bracketed(entries, source);
    source.check_size(a, size);
    return a;
}

/// A module stands for the matrix that presents or generates it.
AnyMatrix from_unwrapped(std::string_view text, Source& source) {
    const bool is_module =
        take_pattern(text, " cokernel") || take_pattern(text, " coker") || take_pattern(text, " image");
    const bool is_enclosed = is_module && match_start(text, " ( map") && take_pattern(text, " (");
    if (take_pattern(text, " map (")) return from_map(text, is_enclosed, source);
    if (match_start(text, " (|")) source.fail(text.data(), "this is a sequence of matrices; print one of them");
    return match_start(text, " |") ? from_bars(text, source) : read_bracketed(text, source);
}

AnyMatrix from_value(std::string_view text, bool has_type, Source& source) {
    text = trimmed(text);
    const std::optional<Unwrapped> joined = unwrap_net(text, source);
    if (!joined) return from_unwrapped(text, source);
    if (joined->is_doubtful && !has_type)
        source.note("wrapped", text.data(), "joined the digits on both sides of a line of dashes");
    const Excursion excursion(source, joined->text, text.data());
    return from_unwrapped(joined->text, source);
}

/// One input of a session with its outputs, any of which may be absent.
struct Exchange {
    std::string name;
    std::string_view input, value, type;
    /// The line above the type, which holds the exponents of ZZ.
    std::string_view ranks;

    /// The matrix of an input such as "M = matrix{{1, 2}};"; empty for any other.
    [[nodiscard]] std::string_view literal() const {
        std::string_view text = trimmed(input);
        take_pattern(text, "@ = ");
        std::string_view list = text;
        return take_prefix(list, "matrix") && has_digit(list) && consists_of(list, "{},;-0123456789 \r\n") ? text : "";
    }
    [[nodiscard]] bool has_matrix() const {
        return starts_value(value) || !literal().empty() || (contains(type, "Matrix") && !value.empty());
    }
};

std::vector<Exchange> exchanges_in(std::string_view rest, Source& source) {
    std::vector<Exchange> exchanges;
    std::string_view* open = nullptr;
    std::ptrdiff_t depth = 0;
    for (std::string_view above, line; !(line = take_content_line(rest)).empty(); above = line) {
        source.tick(line.data());
        std::string_view text = line;
        std::optional<Captures> label = take_pattern(text, "i# :");
        const bool is_input = label.has_value();
        const bool is_type = !label && (label = take_pattern(text, "o# :"));
        if (!label && !(label = take_pattern(text, "o# ="))) {
            // What print writes follows the input with no label.
            if (open == &exchanges.back().input && depth <= 0) {
                if (starts_value(line)) {
                    *(open = &exchanges.back().value) = line;
                } else {
                    skip_titles(line, source);
                }
            }
            depth += brackets_opened(line);
            *open = {open->data(), end_of(line)};
            continue;
        }
        const bool has_ranks =
            is_type && open != nullptr && above.data() > open->data() && consists_of(above, "0123456789ZQ ");
        if (has_ranks) *open = {open->data(), above.data()};
        const std::string name = "o" + std::string((*label)[0]);
        const bool is_new = exchanges.empty() || is_input || exchanges.back().name != name ||
                            !exchanges.back().type.empty() || (!is_type && !exchanges.back().value.empty());
        if (is_new) exchanges.push_back({name, {}, {}, {}, {}});
        Exchange& exchange = exchanges.back();
        *(open = is_input ? &exchange.input : is_type ? &exchange.type : &exchange.value) = text;
        if (has_ranks) exchange.ranks = above;
        depth = brackets_opened(text);
    }
    return exchanges;
}

/// The size that the type gives, of which a module's gives only the rows. Fails on another ring.
std::vector<std::size_t> size_in_type(const Exchange& exchange, Source& source) {
    const std::vector<std::string_view> lines = content_lines(exchange.type);
    std::vector<std::size_t> size;
    if (lines.empty()) return size;
    std::vector<std::string_view> ranks = tokens_of(exchange.ranks);
    std::reverse(ranks.begin(), ranks.end());
    for (std::string_view token : tokens_of(lines[0])) {
        if (take_pattern(token, "ZZ^") || take_pattern(token, "QQ^") || token == "0") {
            size.push_back(source.dimension(token));
        } else if (token == "ZZ" || token == "QQ") {
            if (ranks.empty()) continue;
            size.push_back(source.dimension(ranks.back()));
            ranks.pop_back();
        } else if (!is_one_of(token, {"Matrix", "MutableMatrix", "List", "String", "<---", "<--", "ZZ-module,",
                                      "QQ-module,", "quotient", "submodule", "of"})) {
            source.fail(token.data(), "the type " + excerpt(trimmed(lines[0])) +
                                          " is not that of a matrix over the ring of integers");
        }
    }
    require_nothing_more({end_of(lines[0]), end_of(exchange.type)}, source);
    if (!ranks.empty()) source.fail(exchange.ranks.data(), "the numbers above the type are not its exponents");
    return size;
}

AnyMatrix from_exchange(const Exchange& exchange, Source& source) {
    const std::vector<std::size_t> size = size_in_type(exchange, source);
    const std::string_view literal = exchange.literal();
    if (trimmed(exchange.value) == "0" && size.size() != 2)
        source.fail(exchange.value.data(), "the size of the zero matrix is missing");
    AnyMatrix a = trimmed(exchange.value) == "0"
                      ? SparseMatrix(size[0], size[1], {})
                      : from_value(exchange.value.empty() ? literal : exchange.value, size.size() == 2, source);
    const std::size_t cols = std::visit([](const auto& any) { return any.cols(); }, a);
    if (!size.empty()) source.check_size(a, {size[0], size.size() == 2 ? size[1] : cols, exchange.type.data()});
    if (!literal.empty() && !exchange.value.empty()) require_echo(a, literal, source);
    return a;
}

/// Rows between bars and matrix {{...}} are read as any table or list, unless the bars have a name or are wrapped.
bool needs_own_reader(std::string_view first_line, bool is_named, std::string_view text) {
    if (!starts_value(first_line) || first_line.starts_with("matrix")) return false;
    if (is_letter(first_line.front()))
        return contains(first_line, '|') || contains(first_line, '{') || contains(first_line, "map(");
    if (!first_line.starts_with("| ") || has_letter(first_line)) return false;
    return is_named ||
           (!first_line.ends_with('|') && trimmed(text).ends_with('|') && contains(opening_of(text), "---"));
}

}  // namespace

std::optional<AnyMatrix> read_macaulay2(Source& source) {
    for (const std::string_view line : title_candidates(source.text)) {
        const std::string_view titles(source.text.data(), line.data());
        std::string_view rest(line.data(), end_of(source.text));
        if (match_start(line, "i# :") || match_start(line, "o# =")) {
            std::vector<Exchange> exchanges = exchanges_in(rest, source);
            // With its type cut away, a zero matrix looks like the number, and is a candidate only if nothing else is.
            const bool has_any =
                std::any_of(exchanges.begin(), exchanges.end(), [](const Exchange& e) { return e.has_matrix(); });
            std::erase_if(exchanges,
                          [&](const Exchange& e) { return has_any ? !e.has_matrix() : trimmed(e.value) != "0"; });
            if (exchanges.empty()) return std::nullopt;
            skip_titles(titles, source);
            return from_exchange(pick_from(exchanges, source), source);
        }
        std::string_view value = line;
        const bool is_named = take_pattern(value, "@ = ").has_value();
        if (!needs_own_reader(value, is_named, rest)) continue;
        skip_titles(titles, source);
        return from_value({value.data(), end_of(rest)}, false, source);
    }
    return std::nullopt;
}

}  // namespace smith::detail
