#include "operations/request.hpp"

#include <algorithm>

#include "base/fmpz.hpp"
#include "base/shape.hpp"
#include "runtime/storage.hpp"

namespace smith::detail {
namespace {

constexpr std::string_view common_words = "sparse bls stats";

std::vector<std::string_view> words_of(std::string_view text) {
    std::vector<std::string_view> words;
    for (std::size_t begin = 0; (begin = text.find_first_not_of(' ', begin)) != std::string_view::npos;) {
        words.push_back(text.substr(begin, text.find(' ', begin) - begin));
        begin += words.back().size();
    }
    return words;
}

/// Whether it is one of the words of the list.
bool is_listed(std::string_view word, std::string_view list) {
    for (std::size_t at = 0; (at = list.find(word, at)) != std::string_view::npos; ++at) {
        const std::size_t end = at + word.size();
        if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
    }
    return false;
}

const Operation& operation_named(std::string_view name) {
    for (const Operation& operation : operations()) {
        if (name == operation.name) return operation;
    }
    std::string message = "'" + printable(name) + "' is not an operation; they are";
    for (const Operation& operation : operations()) message.append(" ").append(operation.name);
    throw InputError(message);
}

void add_stats(Reply& result, const Stats& stats) {
    std::string phases;
    for (const auto& phase : stats.phases) phases += phase.name + ": " + std::to_string(phase.seconds) + " s\n";
    std::string steps;
    for (const std::string& step : stats.steps) steps += step + "\n";
    result.text("phases", phases);
    result.number("batches", stats.batches);
    result.number("restarts", stats.restarts);
    result.text("kernel_name", stats.kernel);
    result.text("proof", stats.proof);
    result.text("steps", steps);
}

}  // namespace

Request::Request(std::string_view text, std::span<const MatrixView> inputs, Options session_options, Ring ring)
    : words_(words_of(text.substr(0, text.find(':')))),
      inputs_(inputs),
      options_(std::move(session_options)),
      ring_(std::move(ring)) {
    operation_ = &operation_named(words_.empty() ? "" : words_.front());
    words_.erase(words_.begin());
    for (const Operation& namesake : operations_over_polynomials()) {
        if (has("over") && std::string_view(namesake.name) == operation_->name) operation_ = &namesake;
    }
    for (const std::string_view word : words_) {
        if (is_listed(word, operation_->words) || is_listed(word, common_words)) continue;
        throw InputError("'" + printable(word) + "' is not an option of " + operation_->name + "; they are " +
                         std::string(operation_->words).append(operation_->words.empty() ? "" : " ") +
                         std::string(common_words));
    }
    if (const std::size_t colon = text.find(':'); colon != std::string_view::npos) {
        if (!operation_->takes_text) throw InputError(std::string(operation_->name) + " takes no text after a colon");
        text_ = text.substr(colon + 1);
    }
    if (has("bls")) options_.method = Method::bls;
    require_room_for_copies(inputs);
    if (has("modulus")) ring_ = Ring::modulo(take_last_number("the modulus"));
}

Reply Request::run() {
    Reply result;
    Stats stats;
    if (has("stats")) options_.stats = &stats;
    operation_->run(*this, result);
    for (Reply::Part& part : result.parts) {
        auto* a = std::get_if<AnyMatrix>(&part.value);
        if (a == nullptr) continue;
        *a = has("sparse") ? AnyMatrix(to_sparse(std::move(*a), options_)) : to_dense(std::move(*a), options_);
    }
    options_.stats = nullptr;
    if (has("stats")) add_stats(result, stats);
    return result;
}

bool Request::has(std::string_view word) const { return std::ranges::find(words_, word) != words_.end(); }

MatrixView Request::take_last(const std::string& what) {
    if (inputs_.empty()) throw InputError(std::string(operation_->name) + " lacks an input for " + what);
    const MatrixView last = inputs_.back();
    inputs_ = inputs_.first(inputs_.size() - 1);
    return last;
}

Integer Request::take_last_number(const std::string& what) {
    const MatrixView last = take_last(what);
    if (last.rows() == 1 && last.cols() == 1) return entry_at(last, 0, 0);
    throw InputError("input " + std::to_string(inputs_.size() + 1) + " is " + what + ", and must be 1 x 1");
}

void Request::expect_inputs(std::size_t count) const {
    if (inputs_.size() == count) return;
    throw InputError(std::string(operation_->name) + " takes " + std::to_string(count) +
                     (count == 1 ? " matrix" : " matrices") + ", not " + std::to_string(inputs_.size()));
}

const Matrix& Request::dense(std::size_t k) { return as_dense(input(k), dense_copies_.emplace_back(), options_); }

std::vector<Integer> Request::list(std::size_t k) {
    const Matrix& a = dense(k);
    if (std::min(a.rows(), a.cols()) > 1) {
        throw InputError("input " + std::to_string(k + 1) + " must be one row or column, but is " + shape_text(a));
    }
    return {a.entries().begin(), a.entries().end()};
}

std::size_t number_below(std::size_t end, const Integer& x, const std::string& what) {
    if (x < 0 || x >= end) throw InputError(what + " must be at least 0 and below " + std::to_string(end));
    return fmpz_get_ui(raw(x));
}

std::string on_lines(const std::vector<std::string>& items) {
    std::string text;
    for (const std::string& item : items) text.append(item).append("\n");
    return text;
}

Side columns_unless_rows(const Request& request) { return request.has("rows") ? Side::rows : Side::columns; }

AnyMatrix copy_of(MatrixView a) {
    return a.visit([](const auto& x) { return AnyMatrix(x); });
}

std::vector<AnyMatrix> all_inputs(const Request& request) {
    std::vector<AnyMatrix> matrices(request.input_count());
    for (std::size_t k = 0; k < matrices.size(); ++k) matrices[k] = copy_of(request.input(k));
    return matrices;
}

}  // namespace smith::detail
