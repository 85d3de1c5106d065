#include "sparse/block.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <mutex>

#include "sparse/copies.hpp"

namespace smith::detail {

namespace {

Extent measure_rows(const Block& block, std::size_t begin, std::size_t end) {
    Extent extent;
    std::size_t bytes = 0;
    ulong magnitudes = 0;
    for (std::size_t i = begin; i < end; ++i) {
        if (block.array) {
            for (const std::int32_t entry : std::span(block.words().row(i), block.cols()))
                magnitudes |= static_cast<ulong>(std::abs(entry));
            continue;
        }
        for (const Term& term : block.row(i)) {
            if (is_small(term.value)) {
                magnitudes |= static_cast<ulong>(std::abs(*raw(term.value)));
            } else {
                extent.bits = std::max(extent.bits, entry_bits(term.value));
                bytes += heap_bytes(term.value);
                ++extent.large_count;
            }
        }
    }
    extent.bits = std::max<std::size_t>(extent.bits, std::bit_width(magnitudes));
    extent.bytes = static_cast<double>(bytes);
    return extent;
}

/// Where the entries of each row start, and where the last end.
Indices starts_of_rows(std::span<const SparseMatrix::Entry> entries, Pace pace) {
    Indices starts;
    for (std::size_t k = 0; k < entries.size(); ++k) {
        if (k != 0 && entries[k].row == entries[k - 1].row) continue;
        pace.count(starts.empty() ? 0 : k - starts.back());
        starts.push_back(k);
    }
    starts.push_back(entries.size());
    return starts;
}

}  // namespace

void Block::fill_rows(const Indices& labels, const Indices& sizes, Pace pace,
                      const std::function<void(std::size_t, std::span<Term>)>& fill) {
    Indices filled;
    for (std::size_t k = 0; k < sizes.size(); ++k) {
        if (sizes[k] == 0) continue;
        filled.push_back(k);
        row_labels.push_back(labels[k]);
        starts.push_back(starts.back() + sizes[k]);
    }
    terms = pace.zeros<Term>(starts.back());
    pace.each(rows(), terms.size(),
              [&](std::size_t i) { fill(filled[i], std::span(terms).subspan(starts[i], sizes[filled[i]])); });
}

Mask Block::drop_empty_columns(Pace pace) {
    Mask is_used(cols());
    pace.each(terms.size(), 0, [&](std::size_t k) {
        unsigned char* flag = &is_used[terms[k].col];
        if (__atomic_load_n(flag, __ATOMIC_RELAXED) == 0) __atomic_store_n(flag, 1, __ATOMIC_RELAXED);
    });
    Indices renamed(cols());
    std::size_t kept = 0;
    for (std::size_t j = 0; j < renamed.size(); ++j) {
        if (is_used[j] == 0) continue;
        col_labels[kept] = col_labels[j];
        renamed[j] = kept++;
    }
    if (kept != cols()) pace.each(terms.size(), 0, [&](std::size_t k) { terms[k].col = renamed[terms[k].col]; });
    col_labels.resize(kept);
    return is_used;
}

Extent measure(const Block& block, Pace pace) {
    const std::size_t places = block.array ? block.words().rows() * block.words().cols() : 0;
    Extent extent;
    // Whole numbers, so that the order of the sums does not matter.
    extent.bytes = static_cast<double>(sizeof(Term) * block.terms.size() + sizeof(std::int32_t) * places +
                                       sizeof(std::size_t) * (2 * block.rows() + block.cols()));
    std::mutex mutex;
    pace.ranges(block.rows(), block.terms.size() + places, [&](std::size_t begin, std::size_t end) {
        const Extent part = measure_rows(block, begin, end);
        const std::lock_guard lock(mutex);
        extent = {std::max(extent.bits, part.bits), extent.bytes + part.bytes, extent.large_count + part.large_count};
    });
    return extent;
}

Integer content(Terms terms) {
    Integer divisor;
    for (const Term& term : terms) {
        join_content(divisor, term.value);
        if (is_unit(divisor)) break;
    }
    return divisor;
}

void divide_out_content(Block& block, Pace pace) {
    constexpr std::size_t passes_of_a_division = 8;
    Integer divisor;
    for (const Term& term : block.terms) {
        join_content(divisor, term.value);
        if (is_unit(divisor)) return;
        pace.count(entry_bits(term.value));
    }
    if (is_zero(divisor)) return;
    pace.each(block.terms.size(), passes_of_a_division * block.terms.size(), [&](std::size_t k) {
        fmpz_divexact(raw(block.terms[k].value), raw(block.terms[k].value), raw(divisor));
    });
    block.frame.scale *= divisor;
}

Block make_block(const SparseMatrix& a, Indices omitted, Pace pace) {
    const auto entries = a.entries();
    Block block;
    const bool is_hypersparse = a.cols() > entries.size();
    if (is_hypersparse) {
        Indices& labels = block.col_labels;
        for (const auto& entry : entries) labels.push_back(entry.col);
        std::sort(labels.begin(), labels.end(), [&](std::size_t x, std::size_t y) {
            pace.count();
            return x < y;
        });
        labels.erase(std::unique(labels.begin(), labels.end()), labels.end());
    } else {
        block.col_labels = index_range(0, a.cols());
    }
    const auto position = [&](std::size_t col) {
        const Indices& labels = block.col_labels;
        if (!is_hypersparse) return col;
        return static_cast<std::size_t>(std::lower_bound(labels.begin(), labels.end(), col) - labels.begin());
    };
    std::sort(omitted.begin(), omitted.end());
    const Indices firsts = starts_of_rows(entries, pace);
    Indices labels(firsts.size() - 1);
    Indices sizes(labels.size());
    pace.each(labels.size(), labels.size() * std::bit_width(omitted.size()), [&](std::size_t k) {
        labels[k] = entries[firsts[k]].row;
        if (!std::binary_search(omitted.begin(), omitted.end(), labels[k])) sizes[k] = firsts[k + 1] - firsts[k];
    });
    block.fill_rows(labels, sizes, pace, [&](std::size_t k, std::span<Term> row) {
        const SparseMatrix::Entry* entry = &entries[firsts[k]];
        for (std::size_t t = 0; t < row.size(); ++t) row[t] = {position(entry[t].col), entry[t].value};
    });
    block.drop_empty_columns(pace);
    return block;
}

Block transposed(const Block& block, Pace pace, const Mask& dropped) {
    Block result;
    result.frame = block.frame;
    result.frame.is_transposed = !block.frame.is_transposed;
    Indices kept;
    for (std::size_t i = 0; i < block.rows(); ++i) {
        if (!dropped.empty() && dropped[i] != 0) continue;
        kept.push_back(i);
        result.col_labels.push_back(block.row_labels[i]);
    }
    Dealer dealer(kept.size(), block.terms.size(), block.cols(), pace,
                  [&](std::size_t begin, std::size_t end, Indices& counts) {
                      for (std::size_t i = begin; i < end; ++i) {
                          for (const Term& term : block.row(kept[i])) ++counts[term.col];
                      }
                  });
    for (std::size_t j = 0; j < block.cols(); ++j) {
        if (dealer.starts()[j + 1] == result.starts.back()) continue;
        result.starts.push_back(dealer.starts()[j + 1]);
        result.row_labels.push_back(block.col_labels[j]);
    }
    result.terms = pace.zeros<Term>(result.starts.back());
    dealer.deal([&](std::size_t begin, std::size_t end, Indices& next) {
        for (std::size_t i = begin; i < end; ++i) {
            for (const Term& term : block.row(kept[i])) result.terms[next[term.col]++] = {i, term.value};
        }
    });
    return result;
}

std::vector<Block> split_components(const Block& block, Pace pace) {
    Indices parent = index_range(0, block.cols());
    const auto root = [&](std::size_t j) {
        while (parent[j] != j) j = parent[j] = parent[parent[j]];
        return j;
    };
    std::size_t count = block.cols();
    for (std::size_t i = 0; i < block.rows() && count > 1; ++i) {
        pace.count(block.row(i).size());
        const std::size_t first = root(block.row(i).front().col);
        for (const Term& term : block.row(i)) {
            const std::size_t other = root(term.col);
            if (other == first) continue;
            parent[other] = first;
            --count;
        }
    }
    std::vector<Block> parts;
    if (count <= 1) return parts;
    parts.reserve(count);
    Indices part_of_root(block.cols(), no_index);
    Indices renamed(block.cols());
    for (std::size_t j = 0; j < block.cols(); ++j) {
        std::size_t& part = part_of_root[root(j)];
        if (part == no_index) {
            part = parts.size();
            parts.emplace_back().frame = block.frame;
        }
        renamed[j] = parts[part].cols();
        parts[part].col_labels.push_back(block.col_labels[j]);
    }
    const auto part_of_row = [&](std::size_t i) { return part_of_root[root(block.row(i).front().col)]; };
    Indices sizes(count);
    for (std::size_t i = 0; i < block.rows(); ++i) sizes[part_of_row(i)] += block.row(i).size();
    for (std::size_t k = 0; k < count; ++k) parts[k].terms.reserve(sizes[k]);
    for (std::size_t i = 0; i < block.rows(); ++i) {
        pace.count(block.row(i).size());
        Block& part = parts[part_of_row(i)];
        for (const Term& term : block.row(i)) part.terms.push_back({renamed[term.col], term.value});
        part.end_row(block.row_labels[i]);
    }
    return parts;
}

Matrix dense_entries(const Block& block, Pace pace) {
    return dense_entries(block, pace, Division(block.frame.is_transposed ? block.cols() : block.rows()));
}

Matrix dense_entries(const Block& block, Pace pace, const Division& rows) {
    const bool flips = block.frame.is_transposed;
    Matrix result = zero_matrix(rows.held(), flips ? block.rows() : block.cols(), pace);
    const Indices held = rows.lines();
    if (block.array) {
        // In bands, so that a transposed result is written by whole lines of the cache.
        const std::size_t band = flips ? 16 : 1;
        const std::size_t height = flips ? block.rows() : held.size();
        pace.each(ceil_div(height, band), result.entries().size(), [&](std::size_t k) {
            for (std::size_t j = 0; j < (flips ? held.size() : block.cols()); ++j) {
                for (std::size_t i = k * band; i < std::min((k + 1) * band, height); ++i)
                    *raw(flips ? result(j, i) : result(i, j)) =
                        flips ? block.words()(i, held[j]) : block.words()(held[i], j);
            }
        });
        return result;
    }
    pace.each(block.rows(), 4 * block.terms.size(), [&](std::size_t i) {
        for (const Term& term : block.row(i)) {
            const std::size_t row = flips ? term.col : i;
            if (rows.holds(row)) result(rows.place(row), flips ? i : term.col) = term.value;
        }
    });
    return result;
}

}  // namespace smith::detail
