// One call of smith_compute, as an operation sees it.
#pragma once

#include <deque>
#include <span>
#include <string_view>
#include <vector>

#include "api/any_storage.hpp"
#include "capi/handles.hpp"

namespace smith::detail {

class Request;

struct Operation {
    const char* name;
    /// The options that it takes, between spaces.
    std::string_view words;
    void (*run)(Request& request, smith_result& result);
    /// Whether a colon and a text may follow them.
    bool takes_text = false;
};

/// All of them, from operations.cpp.
std::span<const Operation> operations();

// From objects.cpp.
void run_homology(Request& request, smith_result& result);
void run_induced_maps(Request& request, smith_result& result);
void run_sandpile(Request& request, smith_result& result);
void run_abelianize(Request& request, smith_result& result);

class Request {
public:
    /// Throws InputError on an unknown operation or option.
    Request(std::string_view text, std::span<const smith_matrix* const> inputs, Options session_options);

    void run(smith_result& result);

    [[nodiscard]] bool has(std::string_view word) const;
    [[nodiscard]] const Options& options() const { return options_; }
    [[nodiscard]] const AnyModulus& modulus() const { return modulus_; }
    /// What follows the colon, if there is one.
    [[nodiscard]] std::optional<std::string_view> text() const { return text_; }

    /// Remove the last input, which an option called for. They throw InputError if there is no such `what`.
    const AnyMatrix& take_last(const std::string& what);
    Integer take_last_number(const std::string& what);

    /// Throws InputError unless there are this many inputs.
    void expect_inputs(std::size_t count) const;
    [[nodiscard]] std::size_t input_count() const { return inputs_.size(); }
    [[nodiscard]] const AnyMatrix& input(std::size_t k) const { return inputs_[k]->value; }
    const Matrix& dense(std::size_t k);
    /// The entries of a row or column.
    std::vector<Integer> list(std::size_t k);

    /// For an operation on one matrix: that matrix, or work(matrix) on it as it is stored.
    [[nodiscard]] const AnyMatrix& only() const {
        expect_inputs(1);
        return input(0);
    }
    template <class Work>
    auto on_only(Work work) const {
        return std::visit(work, only());
    }

private:
    const Operation* operation_ = nullptr;
    std::vector<std::string_view> words_;
    std::span<const smith_matrix* const> inputs_;
    Options options_;
    AnyModulus modulus_;
    std::optional<std::string_view> text_;
    std::deque<Matrix> dense_copies_;
};

}  // namespace smith::detail
