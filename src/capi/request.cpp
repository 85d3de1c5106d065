#include "capi/request.hpp"

#include <algorithm>
#include <memory>

#include "core/shape.hpp"
#include "core/storage.hpp"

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

bool is_among(std::string_view word, const std::vector<std::string_view>& words) {
    return std::find(words.begin(), words.end(), word) != words.end();
}

const Operation& operation_named(std::string_view name) {
    for (const Operation& operation : operations()) {
        if (name == operation.name) return operation;
    }
    std::string message = "'" + printable(name) + "' is not an operation; they are";
    for (const Operation& operation : operations()) message.append(" ").append(operation.name);
    throw InputError(message);
}

void add_stats(smith_result& result, const Stats& stats) {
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

const smith_result::Part* find_part(const smith_result* result, std::string_view name) {
    for (const smith_result::Part& part : result->parts) {
        if (name == part.name) return &part;
    }
    return nullptr;
}

}  // namespace

Request::Request(std::string_view text, std::span<const smith_matrix* const> inputs, Options session_options)
    : words_(words_of(text.substr(0, text.find(':')))), inputs_(inputs), options_(std::move(session_options)) {
    operation_ = &operation_named(words_.empty() ? "" : words_.front());
    words_.erase(words_.begin());
    for (const std::string_view word : words_) {
        if (is_among(word, words_of(operation_->words)) || is_among(word, words_of(common_words))) continue;
        throw InputError("'" + printable(word) + "' is not an option of " + operation_->name + "; they are " +
                         std::string(operation_->words).append(operation_->words.empty() ? "" : " ") +
                         std::string(common_words));
    }
    if (const std::size_t colon = text.find(':'); colon != std::string_view::npos) {
        if (!operation_->takes_text) throw InputError(std::string(operation_->name) + " takes no text after a colon");
        text_ = text.substr(colon + 1);
    }
    if (has("bls")) options_.method = Method::bls;
    std::vector<const AnyMatrix*> matrices;
    for (const smith_matrix* a : inputs) {
        require_pointer(a, "an input");
        matrices.push_back(&a->value);
    }
    require_room_for_copies(matrices);
    if (has("modulus")) modulus_ = take_last_number("the modulus");
}

void Request::run(smith_result& result) {
    Stats stats;
    if (has("stats")) options_.stats = &stats;
    operation_->run(*this, result);
    for (smith_result::Part& part : result.parts) {
        if (part.kind == SMITH_MATRIX)
            part.matrix.value = stored_as(std::move(part.matrix.value), has("sparse"), options_);
    }
    if (std::exchange(options_.stats, nullptr) != nullptr) add_stats(result, stats);
}

bool Request::has(std::string_view word) const { return is_among(word, words_); }

const AnyMatrix& Request::take_last(const std::string& what) {
    if (inputs_.empty()) throw InputError(std::string(operation_->name) + " lacks an input for " + what);
    const AnyMatrix& last = inputs_.back()->value;
    inputs_ = inputs_.first(inputs_.size() - 1);
    return last;
}

Integer Request::take_last_number(const std::string& what) {
    const AnyMatrix& last = take_last(what);
    if (std::visit([](const auto& a) { return a.rows() == 1 && a.cols() == 1; }, last)) return entry_at(last, 0, 0);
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

}  // namespace smith::detail

namespace detail = smith::detail;

smith_status smith_compute(smith_result** result, const char* request, const smith_matrix* const* inputs, size_t count,
                           smith_session* session) {
    return detail::with_status(session, [&](const smith::Options& options) {
        detail::require_pointer(result, "result");
        detail::require_pointer(request, "request");
        if (count != 0) detail::require_pointer(inputs, "inputs");
        auto answer = std::make_unique<smith_result>();
        detail::Request(request, {inputs, count}, options).run(*answer);
        *result = answer.release();
    });
}

const char* smith_operation_name(size_t k) {
    return k < detail::operations().size() ? detail::operations()[k].name : nullptr;
}

const char* smith_result_name(const smith_result* result, size_t k) {
    return k < result->parts.size() ? result->parts[k].name.c_str() : nullptr;
}

smith_kind smith_result_kind(const smith_result* result, const char* name) {
    const smith_result::Part* part = detail::find_part(result, name);
    return part != nullptr ? part->kind : SMITH_ABSENT;
}

const smith_matrix* smith_result_matrix(const smith_result* result, const char* name) {
    const smith_result::Part* part = detail::find_part(result, name);
    return part != nullptr && part->kind != SMITH_TEXT ? &part->matrix : nullptr;
}

const char* smith_result_text(const smith_result* result, const char* name) {
    const smith_result::Part* part = detail::find_part(result, name);
    return part != nullptr && part->kind == SMITH_TEXT ? part->text.c_str() : nullptr;
}

void smith_result_free(smith_result* result) { delete result; }
