#include "sparse/swept.hpp"

#include "sparse/lanes.hpp"
#include "sparse/records.hpp"

namespace smith::detail {

void SweptRows::describe(Archive& archive) { archive(labels, log, first_row, places, vectors); }

SweptRows unswept_rows(const Block& block, Context& context) {
    const auto equation = [&](std::size_t i) -> Equation { return {block.cols() + i, block.row(i)}; };
    SweptRows swept{block.without_rows(), Log::substitution(block.rows(), equation, context), block.cols(),
                    index_range(0, block.rows()), unit_vectors(index_range(0, block.cols()))};
    swept.labels.row_labels = block.row_labels;
    swept.count_in_ledger(context);
    return swept;
}

std::optional<ArrayBlock> rows_in_array(const SweptRows& swept, const Indices& rows, ZeroColumns zeros, Record record,
                                        Context& context) {
    ArrayBlock result{swept.labels.without_rows()};
    Block& labels = result.labels;
    Indices chosen(swept.rows(), unwanted_line);
    for (const std::size_t i : rows) {
        chosen[i] = labels.rows();
        labels.row_labels.push_back(swept.labels.row_labels[i]);
    }
    Indices places = swept.places;
    for (std::size_t& place : places) place = place == no_index ? no_index : chosen[place];
    const std::span vectors =
        std::span(swept.vectors).first(zeros == ZeroColumns::known ? swept.cols() : swept.vectors.size());
    std::optional<Grid<std::int32_t>> entries =
        replay_in_lanes({swept.log, vectors, labels.cols(), swept.first_row, places, labels.rows()}, record, context);
    if (!entries) return std::nullopt;
    result.entries = *std::move(entries);
    if (labels.rows() < labels.cols()) {
        std::swap(labels.row_labels, labels.col_labels);
        labels.frame.is_transposed = !labels.frame.is_transposed;
    }
    return result;
}

}  // namespace smith::detail
