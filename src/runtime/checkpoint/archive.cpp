#include "runtime/checkpoint/archive.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include "base/fmpz.hpp"
#include "smith/error.hpp"
#include "smith/gmp.hpp"

namespace smith::detail {
namespace {

/// A small integer is its own word. A large one has this, plus twice its count of limbs, plus 1 if it is negative.
constexpr std::int64_t large_mark = std::int64_t{1} << 62;

std::int64_t word_for(const Integer& x) {
    if (is_small(x)) return *raw(x);
    return large_mark + 2 * static_cast<std::int64_t>(fmpz_size(raw(x))) + (sign(x) < 0 ? 1 : 0);
}

}  // namespace

void Archive::fail(const char* fault) { throw Error(std::string("internal error: ") + fault); }

// Each batch is a word for each integer, and then the limbs of the large ones.
void Archive::pass_run(Integer* values, std::size_t count) {
    std::array<std::int64_t, 512> words;
    std::vector<std::uint64_t> limbs;
    for (std::size_t done = 0; done < count; done += words.size()) {
        const std::span batch(values + done, std::min(words.size(), count - done));
        if (!is_reading()) std::ranges::transform(batch, words.begin(), word_for);
        pass_run(words.data(), batch.size());
        for (std::size_t i = 0; i < batch.size(); ++i) {
            if (words[i] < large_mark) {
                if (is_reading()) batch[i] = words[i];
                continue;
            }
            const auto size = static_cast<std::size_t>(words[i] - large_mark) / 2;
            if (is_reading()) {
                expect(static_cast<double>(size), sizeof(std::uint64_t));
                limbs.resize(size);
                pass_run(limbs.data(), size);
                batch[i] = from_limbs(limbs, words[i] % 2 != 0);
            } else {
                pass_run(mpz_limbs_read(COEFF_TO_PTR(*raw(batch[i]))), size);
            }
        }
    }
}

void Archive::pass(Matrix& a) {
    pass_table(a, sizeof(Integer));
    pass_rows(view(a));
}

void Archive::pass(SparseMatrix& a) {
    const std::size_t rows = pass_size(a.rows());
    const std::size_t cols = pass_size(a.cols());
    const std::size_t count = pass_size(a.entries().size());
    if (!is_reading()) {
        for (const SparseMatrix::Entry& entry : a.entries()) (*this)(entry.row, entry.col, entry.value);
        return;
    }
    expect(static_cast<double>(count), sizeof(SparseMatrix::Entry));
    std::vector<SparseMatrix::Entry> entries(count);
    for (SparseMatrix::Entry& entry : entries) (*this)(entry.row, entry.col, entry.value);
    a = SparseMatrix(rows, cols, std::move(entries));
}

void Archive::pass(std::vector<bool>& flags) {
    std::vector<std::uint8_t> bytes(flags.begin(), flags.end());
    pass(bytes);
    if (is_reading()) flags.assign(bytes.begin(), bytes.end());
}

void Archive::pass(std::string& text) {
    const std::size_t size = pass_size(text.size());
    if (is_reading()) {
        expect(static_cast<double>(size), 1);
        text.resize(size);
    }
    pass_run(text.data(), size);
}

void Archive::pass(std::string_view& text) { (*this)(std::span(text)); }

Hash hash_of_entries(std::span<const SparseMatrix::Entry> entries) {
    // In batches, as hashing word by word takes several times as long.
    constexpr std::size_t batch = 512;
    HashingArchive archive;
    std::array<std::uint64_t, 3 * batch> words;
    for (std::size_t done = 0; done < entries.size(); done += batch) {
        std::size_t used = 0;
        for (const auto& [i, j, x] : entries.subspan(done, std::min(batch, entries.size() - done))) {
            words[used++] = i;
            words[used++] = j;
            words[used++] = static_cast<std::uint64_t>(word_for(x));
            if (!is_small(x)) archive(x);
        }
        archive(std::span(words.data(), used));
    }
    return archive.hash();
}

Hash hash_of_matrix(const AnyMatrix& a) {
    if (const auto* sparse = std::get_if<SparseMatrix>(&a))
        return hash_of(sparse->rows(), sparse->cols(), sparse->entries().size(), hash_of_entries(sparse->entries()));
    const auto& dense = std::get<Matrix>(a);
    return hash_of_matrix(dense.rows(), dense.cols(), hash_of_rows(view(dense)));
}

}  // namespace smith::detail
