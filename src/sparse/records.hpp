// What a checkpoint holds of the parts of a sparse reduction.
#pragma once

#include "runtime/checkpoint/archive.hpp"
#include "sparse/reduce.hpp"

namespace smith::detail {

inline void describe(Archive& archive, Term& term) { archive(term.col, term.value); }
inline void describe(Archive& archive, Logs& logs) { archive(logs.rows, logs.columns); }

inline void describe(Archive& archive, Pivot& pivot) {
    archive(pivot.row, pivot.col, pivot.value, pivot.is_column_dependent);
}

inline void describe(Archive& archive, Block& block);

inline void describe(Archive& archive, Origin& origin) {
    auto block = archive.is_reading() ? std::make_shared<Block>() : std::const_pointer_cast<Block>(origin.block);
    archive(*block, origin.factor);
    if (archive.is_reading()) origin.block = std::move(block);
}

inline void describe(Archive& archive, UnreducedBlock& unreduced) { archive(unreduced.block, unreduced.rival); }

inline void describe(Archive& archive, Block& block) {
    archive(block.origin);
    bool has_array = block.array != nullptr;
    archive(block.frame.scale, block.frame.is_transposed, block.frame.has_mixed_columns, block.row_labels,
            block.col_labels, block.starts, block.terms, has_array);
    if (!has_array) return;
    if (!archive.is_reading()) return archive(block.words());
    Grid<std::int32_t> words;
    archive(words);
    block.array = std::make_shared<NarrowMatrix>(std::move(words));
}

}  // namespace smith::detail
