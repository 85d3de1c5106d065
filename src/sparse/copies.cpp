#include "sparse/copies.hpp"

#include <atomic>

#include "cost/operations.hpp"
#include "sparse/vectors.hpp"

namespace smith::detail {

SparseMatrix transposed(const SparseMatrix& a, Pace pace) {
    const auto entries = a.entries();
    // A counter for each column would take more memory than the entries.
    if (constexpr std::size_t most_columns_per_entry = 8; a.cols() / most_columns_per_entry > entries.size())
        return a.transposed();
    Dealer dealer(entries.size(), entries.size(), a.cols(), pace,
                  [&](std::size_t begin, std::size_t end, Indices& counts) {
                      for (const auto& entry : entries.subspan(begin, end - begin)) ++counts[entry.col];
                  });
    auto result = pace.zeros<SparseMatrix::Entry>(entries.size());
    dealer.deal([&](std::size_t begin, std::size_t end, Indices& next) {
        for (const auto& [i, j, x] : entries.subspan(begin, end - begin)) result[next[j]++] = {j, i, x};
    });
    return {a.cols(), a.rows(), std::move(result)};
}

double bytes_of(const SparseMatrix& a, Pace pace) {
    std::atomic<std::size_t> bytes = a.entries().size_bytes();
    pace.ranges(a.entries().size(), 0, [&](std::size_t begin, std::size_t end) {
        std::size_t own = 0;
        for (const auto& entry : a.entries().subspan(begin, end - begin)) own += heap_bytes(entry.value);
        bytes += own;
    });
    return real(bytes.load());
}

}  // namespace smith::detail
