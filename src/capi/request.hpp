// One call of smith_compute, as an operation sees it.
#pragma once

#include <deque>
#include <span>
#include <string_view>
#include <vector>

#include "capi/handles.hpp"

namespace smith::detail {

class Request;

struct Operation {
    const char* name;
    /// The options that it takes, between spaces.
    std::string_view words;
    void (*run)(Request& request, smith_result& result);
};

/// All of them, from operations.cpp.
std::span<const Operation> operations();

class Request {
public:
    /// Throws InputError on an unknown operation or option.
    Request(std::string_view text, std::span<const smith_matrix* const> inputs, Options session_options);

    void run(smith_result& result);

    [[nodiscard]] bool has(std::string_view word) const;
    [[nodiscard]] const Options& options() const { return options_; }

    /// Throws InputError unless there are this many inputs.
    void expect_inputs(std::size_t count) const;
    [[nodiscard]] std::size_t input_count() const { return inputs_.size(); }
    [[nodiscard]] const AnyMatrix& input(std::size_t k) const { return inputs_[k]->value; }
    const Matrix& dense(std::size_t k);
    /// The entries of a row or column.
    std::vector<Integer> list(std::size_t k);

    /// For an operation on one matrix: that matrix, or work(matrix) on it as it is stored.
    const Matrix& only_dense() {
        expect_inputs(1);
        return dense(0);
    }
    template <class Work>
    auto on_only(Work work) const {
        expect_inputs(1);
        return std::visit(work, input(0));
    }

private:
    const Operation* operation_ = nullptr;
    std::vector<std::string_view> words_;
    std::span<const smith_matrix* const> inputs_;
    Options options_;
    std::deque<Matrix> dense_copies_;
};

}  // namespace smith::detail
