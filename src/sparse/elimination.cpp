#include "sparse/elimination.hpp"

#include "backend/parallel.hpp"

namespace smith::detail {

void Elimination::add_pivot(const Block& block, std::size_t row, std::size_t col, const Integer& value) {
    Pivot pivot{block.row_labels[row], block.col_labels[col], value, !block.frame.has_mixed_columns};
    if (block.frame.is_transposed) std::swap(pivot.row, pivot.col);
    if (!is_unit(block.frame.scale)) pivot.value *= block.frame.scale;
    pivots.push_back(std::move(pivot));
}

void Elimination::add_pivots(const Block& block, std::span<const Place> places) {
    Log* log = log_of_columns(block.frame);
    for (const auto [row, pivot] : places) {
        add_pivot(block, row, pivot->col, pivot->value);
        if (log == nullptr) continue;
        for (const Term& term : block.row(row)) {
            if (&term != pivot)
                log->add_term(block.col_labels[term.col], clearing_multiplier(term.value, pivot->value));
        }
        log->end_step(shear_kind(block.frame, pivot->value), block.col_labels[pivot->col]);
    }
}

// The multipliers C T^-1 of a triangular block T are dense, so the log holds them in two sparse factors. Clearing
// whole columns, last pivot first, clears C and makes T diagonal. Then the steps within T are undone.
void Elimination::log_clearing_of_columns(const Block& block, std::span<const Place> places) {
    Log* log = log_of_rows(block.frame);
    if (log == nullptr) return;
    Indices pivot_of_column(block.cols(), no_index);
    Mask is_pivot_row(block.rows());
    for (std::size_t k = 0; k < places.size(); ++k) {
        pivot_of_column[places[k].term->col] = k;
        is_pivot_row[places[k].row] = 1;
    }
    Vectors columns(places.size());
    for (std::size_t i = 0; i < block.rows(); ++i) {
        for (const Term& term : block.row(i)) {
            const std::size_t k = pivot_of_column[term.col];
            if (k != no_index && places[k].row != i)
                columns[k].push_back({i, clearing_multiplier(term.value, places[k].term->value)});
        }
    }
    const auto end_step = [&](Place place) {
        log->end_step(shear_kind(block.frame, place.term->value), block.row_labels[place.row]);
    };
    for (std::size_t k = places.size(); k-- > 0;) {
        for (const Term& term : columns[k]) log->add_term(block.row_labels[term.col], term.value);
        end_step(places[k]);
    }
    for (std::size_t k = 0; k < places.size(); ++k) {
        for (const Term& term : columns[k]) {
            if (is_pivot_row[term.col] != 0) log->add_term(block.row_labels[term.col], -term.value);
        }
        end_step(places[k]);
    }
}

Elimination::Mark Elimination::mark() const {
    return {pivots.size(), logs.rows ? logs.rows->size() : 0, logs.columns ? logs.columns->size() : 0};
}

void Elimination::go_back(const Mark& mark) {
    pivots.resize(mark.pivots);
    if (logs.rows) logs.rows->truncate(mark.row_steps);
    if (logs.columns) logs.columns->truncate(mark.column_steps);
}

double Elimination::bytes() const {
    return real(sizeof(Pivot) * pivots.capacity() + (logs.rows ? logs.rows->bytes() : 0) +
                (logs.columns ? logs.columns->bytes() : 0));
}

Block rewrite_rows(const Block& block, Elimination& state, const std::function<bool(std::size_t, RowSum&)>& write_row) {
    // The bands depend on the block alone, and so does the count of work. Each pays for a sum of its own.
    const std::size_t count = std::min(block.rows(), block.terms.size() / (block.cols() + 20'000) + 1);
    std::vector<Block> bands(count);
    std::vector<double> works(count);
    // The bands and the result are held together.
    MemoryGauge gauge(state.context, state.held_bytes, "sparse elimination");
    const auto write_band = [&](std::size_t k) {
        Block& band = bands[k];
        const std::size_t begin = block.rows() * k / count;
        const std::size_t end = block.rows() * (k + 1) / count;
        band.terms.reserve(3 * (block.starts[end] - block.starts[begin]) / 2);
        RowSum sum(block.cols());
        MemoryGauge::Share memory(gauge);
        for (std::size_t i = begin; i < end; ++i) {
            if (write_row(i, sum)) {
                sum.move_to(band.terms);
            } else {
                band.terms.insert(band.terms.end(), block.row(i).begin(), block.row(i).end());
            }
            const std::size_t bytes = bytes_of(Terms(band.terms).subspan(band.starts.back()));
            memory.add(2 * bytes);
            works[k] += sparse_work::writing(real(bytes));
            band.end_row(block.row_labels[i]);
        }
        memory.settle();
        works[k] += sum.work();
    };
    parallel_for(state.context, count, sparse_work::pass(block.terms.size(), 0) / real(count + 1), write_band,
                 IndexCosts::uneven);

    Block result = block.without_rows();
    std::size_t term_count = 0;
    for (const Block& band : bands) term_count += band.terms.size();
    result.reserve(term_count);
    for (std::size_t k = 0; k < count; ++k) {
        Block band = std::move(bands[k]);
        for (std::size_t i = 0; i < band.rows(); ++i) result.starts.push_back(result.terms.size() + band.starts[i + 1]);
        result.row_labels.insert(result.row_labels.end(), band.row_labels.begin(), band.row_labels.end());
        result.terms.insert(result.terms.end(), std::make_move_iterator(band.terms.begin()),
                            std::make_move_iterator(band.terms.end()));
        state.work += works[k];
        state.context.poll();
    }
    result.drop_empty_columns();
    return result;
}

}  // namespace smith::detail
