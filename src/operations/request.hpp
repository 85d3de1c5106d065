// One call from C, GAP or Python, as an operation of the table sees it.
#pragma once

#include <list>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "operations/reply.hpp"
#include "smith/smith.hpp"

namespace smith::detail {

class Request;

struct Operation {
    const char* name;
    /// The options that it takes, between spaces.
    std::string_view words;
    void (*run)(Request& request, Reply& result);
    /// Whether a colon and a text may follow them.
    bool takes_text = false;
};

/// All of them, from table.cpp.
std::span<const Operation> operations();

// Its parts, from quotients.cpp, homology.cpp, groups.cpp and polynomials.cpp.
std::span<const Operation> operations_on_quotients();
std::span<const Operation> operations_on_complexes();
std::span<const Operation> operations_on_groups();
std::span<const Operation> operations_on_polynomials();
/// These take the place of their namesakes in a request with the option `over`.
std::span<const Operation> operations_over_polynomials();

/// Throws InputError, which names `what`, unless 0 <= x < end.
std::size_t number_below(std::size_t end, const Integer& x, const std::string& what);
/// Each followed by a line break.
std::string on_lines(const std::vector<std::string>& items);

class Request {
public:
    /// Throws InputError on an unknown operation or option. The option `modulus` takes the ring from the last input.
    Request(std::string_view text, std::span<const MatrixView> inputs, Options session_options,
            Ring ring = Ring::integers());

    Reply run();

    [[nodiscard]] bool has(std::string_view word) const;
    [[nodiscard]] const Options& options() const { return options_; }
    [[nodiscard]] const Ring& ring() const { return ring_; }
    /// What follows the colon, if there is one.
    [[nodiscard]] std::optional<std::string_view> text() const { return text_; }

    /// Remove the last input, which an option called for. They throw InputError if there is no such `what`.
    MatrixView take_last(const std::string& what);
    Integer take_last_number(const std::string& what);

    /// Throws InputError unless there are this many inputs.
    void expect_inputs(std::size_t count) const;
    [[nodiscard]] std::size_t input_count() const { return inputs_.size(); }
    [[nodiscard]] MatrixView input(std::size_t k) const { return inputs_[k]; }
    const Matrix& dense(std::size_t k);
    /// The entries of a row or column.
    std::vector<Integer> list(std::size_t k);

    /// For an operation on one matrix.
    [[nodiscard]] MatrixView only() const {
        expect_inputs(1);
        return input(0);
    }

private:
    const Operation* operation_ = nullptr;
    std::vector<std::string_view> words_;
    std::span<const MatrixView> inputs_;
    Options options_;
    Ring ring_;
    std::optional<std::string_view> text_;
    std::list<Matrix> dense_copies_;
};

Side columns_unless_rows(const Request& request);
AnyMatrix copy_of(MatrixView a);
std::vector<AnyMatrix> all_inputs(const Request& request);

}  // namespace smith::detail
