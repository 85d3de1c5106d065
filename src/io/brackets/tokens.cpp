#include "io/brackets/tokens.hpp"

#include "io/source/digits.hpp"
#include "io/source/number.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

bool skip_continuation(std::string_view& text) { return take_prefix(text, "\\\n") || take_prefix(text, "\\\r\n"); }

/// Sage's line between blocks of rows, as [---+--].
bool skip_subdivision(std::string_view& text) {
    std::string_view rest = text;
    if (!take_prefix(rest, "[") || !rest.starts_with('-')) return false;
    take_while(rest, [](char c) { return c == '-' || c == '+'; });
    if (!take_prefix(rest, "]")) return false;
    text = rest;
    return true;
}

/// Julia's 7//2 is a quotient.
bool starts_comment_after_number(std::string_view rest) {
    return take_prefix(rest, "//") && (rest.empty() || !(is_digit(rest.front()) || rest.front() == '-'));
}

/// Whether the text after "//" on a line of Mathematica only changes how the value is shown.
bool is_display_form(std::string_view rest) {
    std::string_view line = trimmed(take_line(rest));
    take_suffix(line, ";");
    return is_one_of(line, {"MatrixForm", "TableForm", "InputForm", "Normal"});
}

}  // namespace

bool skip_block_comment(std::string_view& text) {
    if (!text.starts_with("(*") && !text.starts_with("/*")) return false;
    const std::size_t end = text.find(text.front() == '(' ? "*)" : "*/", 2);
    if (end != std::string_view::npos) text.remove_prefix(end + 2);
    return end != std::string_view::npos;
}

/// Within a line, "% 7", "// 2", "\\\\ 3 4" and Mathematica's "// Transpose" are operations or entries.
bool Tokenizer::is_at_comment() const {
    std::string_view after = rest_;
    if (take_prefix(after, "#") || take_prefix(after, "```")) return true;
    const bool is_percent = take_prefix(after, "%");
    if (!is_percent && !take_prefix(after, "//") && !take_prefix(after, "\\\\")) return false;
    if (token_.follows_line_end) return true;
    if (rest_.starts_with("//") && (token_.is("}") || (is_mathematica_ && token_.is("]"))))
        return is_display_form(after);
    const std::string_view remark = trimmed(take_line(after));
    if (is_percent) return remark.empty() || !is_digit(remark.front());
    return token_.is(",") || token_.is(";") || !has_digit(remark) || has_letter(remark);
}

bool Tokenizer::skip_filler() {
    const char c = rest_.front();
    if (is_space(c)) {
        if (c == '\n') token_.follows_line_end = true;
        rest_.remove_prefix(1);
        return true;
    }
    if (is_digit(c) || c == ',' || c == '-') return false;
    if (skip_block_comment(rest_) || skip_continuation(rest_) || skip_subdivision(rest_)) return true;
    if (rest_.starts_with("\\[")) return take_prefix(rest_, "\\");  // Magma's sequence of integers
    if (!is_at_comment()) return false;
    take_while(rest_, [](char next) { return next != '\n'; });
    return true;
}

void Tokenizer::take_number() {
    const char* start = rest_.data();
    token_.kind = Token::number;
    std::int64_t word = 0;
    if (std::string_view after = rest_;
        take_short_integer(after, word) && !after.empty() && (after[0] == ',' || after[0] == ' ')) {
        rest_ = after;
        token_.text = {start, rest_.data()};
        token_.value = word;
        return;
    }
    std::string joined;
    bool is_split = false;
    char previous = '\0';
    while (!rest_.empty()) {
        const char c = rest_.front();
        const bool is_sign = c == '-' || c == '+';
        const bool continues = is_digit(c) || is_letter(c) || c == '^' || rest_.starts_with("*^") ||
                               (c == '.' && !rest_.starts_with("..")) ||
                               (c == '/' && !rest_.starts_with("/*") && !starts_comment_after_number(rest_)) ||
                               (is_sign && (previous == '\0' || contains("eE^", previous)));
        if (continues) {
            if (is_split) joined += c;
            previous = c;
            rest_.remove_prefix(1);
            continue;
        }
        const char* before_gap = rest_.data();
        const bool follows_bare_sign = is_space(c) && (previous == '-' || previous == '+');
        if (follows_bare_sign) skip_spaces(rest_);
        if (!follows_bare_sign && !skip_continuation(rest_)) break;
        if (!std::exchange(is_split, true)) joined.assign(start, before_gap);
    }
    token_.text = {start, rest_.data()};
    token_.value = source_.integer(is_split ? joined : token_.text, start);
}

void Tokenizer::take_string() {
    std::size_t close = 1;
    while (close < rest_.size() && rest_[close] != rest_.front()) close += rest_[close] == '\\' ? 2 : 1;
    if (close >= rest_.size()) source_.fail(rest_.data(), "a quote is never closed");
    token_.text = trimmed(rest_.substr(1, close - 1));
    rest_.remove_prefix(close + 1);
    // The key of a JSON object is a name even if it is digits. A string with no value is refused only as an entry.
    const Spelling spelling = parse_number(token_.text, token_.value);
    const bool is_text = !has_value(spelling) || rest_.starts_with(':');
    token_.kind = is_text ? Token::name : Token::number;
    if (!is_text && spelling != Spelling::exact) token_.value = source_.integer(token_.text);
}

void Tokenizer::advance() {
    const char* start = rest_.data();
    token_.follows_line_end = false;
    while (!rest_.empty() && skip_filler()) source_.tick(rest_.data());
    token_.follows_space = rest_.data() != start;
    if (rest_.empty()) {
        token_.kind = Token::end;
        token_.text = rest_;
        return;
    }
    const char c = rest_.front();
    const bool follows_value = token_.kind == Token::number || token_.kind == Token::name || token_.is("]") ||
                               token_.is(")") || token_.is("}");
    const bool digit_follows = rest_.size() > 1 && is_digit(rest_[1]);
    if ((c == '.' && rest_.starts_with("...")) || (c == '+' && rest_.starts_with("+++")))
        source_.integer(rest_.substr(0, 3));
    const bool is_sign = (c == '-' || c == '+') && (digit_follows || !rest_.starts_with("->"));
    if (is_digit(c) || (c == '.' && digit_follows) || (is_sign && (digit_follows || !follows_value))) {
        take_number();
    } else if (c == '"' || (c == '\'' && (token_.follows_space || !follows_value))) {
        take_string();
    } else if (is_letter(c) || c == '_') {
        token_.kind = Token::name;
        token_.text = take_name(rest_);
        is_mathematica_ = is_mathematica_ || is_one_of(token_.text, {"SparseArray", "MatrixForm"});
    } else {
        const char* first = rest_.data();
        const bool is_pair = (c == '-' && take_prefix(rest_, "->")) || (c == '.' && take_prefix(rest_, ".."));
        if (!is_pair) take_code_point(rest_);
        token_.kind = Token::symbol;
        token_.text = {first, rest_.data()};
    }
}

}  // namespace smith::detail
