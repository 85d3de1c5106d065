#include "sparse/block.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>

#include "core/memory.hpp"

namespace smith::detail {

void Block::reserve(std::size_t term_count) {
    terms.reserve(term_count);
    prefer_huge_pages(terms.data(), term_count * sizeof(Term));
}

void Block::drop_empty_columns() {
    Indices renamed(cols(), no_index);
    for (const Term& term : terms) renamed[term.col] = 0;
    std::size_t kept = 0;
    for (std::size_t j = 0; j < renamed.size(); ++j) {
        if (renamed[j] == no_index) continue;
        col_labels[kept] = col_labels[j];
        renamed[j] = kept++;
    }
    if (kept == cols()) return;
    col_labels.resize(kept);
    for (Term& term : terms) term.col = renamed[term.col];
}

Extent measure(const Block& block) {
    Extent extent;
    std::size_t bytes = sizeof(Term) * block.terms.size() + sizeof(std::size_t) * (2 * block.rows() + block.cols());
    ulong magnitudes = 0;
    for (std::size_t i = 0; i < block.rows() && block.array; ++i) {
        for (const std::int32_t entry : std::span(block.array->row(i), block.cols()))
            magnitudes |= static_cast<ulong>(std::abs(entry));
        bytes += sizeof(std::int32_t) * block.array->cols();
    }
    for (const Term& term : block.terms) {
        if (is_small(term.value)) {
            magnitudes |= static_cast<ulong>(std::abs(*raw(term.value)));
        } else {
            extent.bits = std::max(extent.bits, entry_bits(term.value));
            bytes += heap_bytes(term.value);
            ++extent.large_count;
        }
    }
    extent.bits = std::max<std::size_t>(extent.bits, std::bit_width(magnitudes));
    extent.bytes = static_cast<double>(bytes);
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

void divide_out_content(Block& block) {
    const Integer divisor = content(block.terms);
    if (divisor <= 1) return;
    for (Term& term : block.terms) fmpz_divexact(raw(term.value), raw(term.value), raw(divisor));
    block.frame.scale *= divisor;
}

Block make_block(const SparseMatrix& a, Indices omitted) {
    const auto entries = a.entries();
    Block block;
    const bool is_hypersparse = a.cols() > entries.size();
    if (is_hypersparse) {
        Indices& labels = block.col_labels;
        for (const auto& entry : entries) labels.push_back(entry.col);
        std::sort(labels.begin(), labels.end());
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
    block.reserve(entries.size());
    for (std::size_t k = 0; k < entries.size();) {
        const std::size_t row = entries[k].row;
        const bool is_kept = !std::binary_search(omitted.begin(), omitted.end(), row);
        for (; k < entries.size() && entries[k].row == row; ++k) {
            if (is_kept) block.terms.push_back({position(entries[k].col), entries[k].value});
        }
        block.end_row(row);
    }
    block.drop_empty_columns();
    return block;
}

Block transposed(const Block& block, const Mask& dropped) {
    Block result;
    result.frame = block.frame;
    result.frame.is_transposed = !block.frame.is_transposed;
    Indices kept;
    Indices next(block.cols());
    for (std::size_t i = 0; i < block.rows(); ++i) {
        if (!dropped.empty() && dropped[i] != 0) continue;
        kept.push_back(i);
        result.col_labels.push_back(block.row_labels[i]);
        for (const Term& term : block.row(i)) ++next[term.col];
    }
    for (std::size_t j = 0; j < block.cols(); ++j) {
        if (next[j] == 0) continue;
        const std::size_t start = result.starts.back();
        result.starts.push_back(start + std::exchange(next[j], start));
        result.row_labels.push_back(block.col_labels[j]);
    }
    result.reserve(result.starts.back());
    result.terms.resize(result.starts.back());
    for (std::size_t i = 0; i < kept.size(); ++i) {
        for (const Term& term : block.row(kept[i])) result.terms[next[term.col]++] = {i, term.value};
    }
    return result;
}

std::vector<Block> split_components(const Block& block) {
    Indices parent = index_range(0, block.cols());
    const auto root = [&](std::size_t j) {
        while (parent[j] != j) j = parent[j] = parent[parent[j]];
        return j;
    };
    std::size_t count = block.cols();
    for (std::size_t i = 0; i < block.rows() && count > 1; ++i) {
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
    for (std::size_t i = 0; i < block.rows(); ++i) {
        Block& part = parts[part_of_root[root(block.row(i).front().col)]];
        for (const Term& term : block.row(i)) part.terms.push_back({renamed[term.col], term.value});
        part.end_row(block.row_labels[i]);
    }
    return parts;
}

Matrix dense_entries(const Block& block) {
    const bool flips = block.frame.is_transposed;
    Matrix result(flips ? block.cols() : block.rows(), flips ? block.rows() : block.cols());
    if (block.array) {
        // In bands, so that a transposed result is written by whole lines of the cache.
        const std::size_t band = flips ? 16 : 1;
        for (std::size_t top = 0; top < block.rows(); top += band) {
            for (std::size_t j = 0; j < block.cols(); ++j) {
                for (std::size_t i = top; i < std::min(top + band, block.rows()); ++i)
                    *raw(flips ? result(j, i) : result(i, j)) = (*block.array)(i, j);
            }
        }
        return result;
    }
    for (std::size_t i = 0; i < block.rows(); ++i) {
        for (const Term& term : block.row(i)) (flips ? result(term.col, i) : result(i, term.col)) = term.value;
    }
    return result;
}

}  // namespace smith::detail
