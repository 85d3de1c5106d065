#include "sparse/elimination.hpp"

#include "backend/parallel.hpp"
#include "sparse/records.hpp"
#include "system/memory.hpp"

namespace smith::detail {

void Elimination::add_pivot(const Block& block, std::size_t row, std::size_t col, const Integer& value) {
    Pivot pivot{block.row_labels[row], block.col_labels[col], value, !block.frame.has_mixed_columns};
    if (block.frame.is_transposed) std::swap(pivot.row, pivot.col);
    if (!is_unit(block.frame.scale)) pivot.value *= block.frame.scale;
    pivots.push_back(std::move(pivot));
}

void Elimination::add_pivots(const Block& block, std::span<const Place> places) {
    Log* log = log_of_columns(block.frame);
    Pace pace(context);
    for (const auto [row, pivot] : places) {
        pace.count(log == nullptr ? 1 : block.row(row).size());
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
    Pace pace(context);
    for (std::size_t i = 0; i < block.rows(); ++i) {
        pace.count(block.row(i).size());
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
        pace.count(columns[k].size());
        for (const Term& term : columns[k]) log->add_term(block.row_labels[term.col], term.value);
        end_step(places[k]);
    }
    for (std::size_t k = 0; k < places.size(); ++k) {
        pace.count(columns[k].size());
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

void Elimination::count_logs() { held = context.hold(2 * real(sizeof(Pivot) * pivots.size() + logs.bytes())); }

bool Elimination::has_room_for(double more_bytes) {
    count_logs();
    return context.has_room_for(more_bytes);
}

void Elimination::require_more_memory(double more_bytes) {
    count_logs();
    require_counted_memory(more_bytes, "sparse elimination", context);
    // Near the limit, what the allocator has kept of earlier steps would pass it.
    const double total = context.held_bytes() + more_bytes;
    if (!context.fits(more_bytes + total)) return_freed_memory(total);
}

bool Elimination::fits_afterwards(double bytes) const {
    return context.fits(bytes_beside + bytes - context.held_bytes());
}

void Elimination::describe(Archive& archive) {
    bool has_lacked_room = context.has_lacked_room();
    archive(logs, pivots, work, has_lacked_room);
    if (has_lacked_room) context.note_lack_of_room();
}

Block rewrite_rows(const Block& block, Elimination& state, const std::function<bool(std::size_t, RowSum&)>& write_row) {
    // The bands depend on the block alone, and so does the count of work. Each pays for a sum of its own.
    const std::size_t count = std::min(block.rows(), block.terms.size() / (block.cols() + 20'000) + 1);
    std::vector<Block> bands(count);
    std::vector<double> works(count);
    // The bands and the result are held together.
    state.require_more_memory(real(sizeof(Term) * block.terms.size()));
    MemoryGauge gauge(state.context, "sparse elimination");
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
        // Room to spare lies in memory that earlier bands have touched.
        memory.add(sizeof(Term) * (band.terms.capacity() - band.terms.size()));
        memory.settle();
        works[k] += sum.work();
    };
    parallel_for(state.context, count, sparse_work::pass(block.terms.size(), 0) / real(count + 1), write_band,
                 IndexCosts::uneven);

    Indices labels;
    Indices sizes;
    std::vector<Term*> sources;
    for (std::size_t k = 0; k < count; ++k) {
        labels.insert(labels.end(), bands[k].row_labels.begin(), bands[k].row_labels.end());
        for (std::size_t i = 0; i < bands[k].rows(); ++i) {
            sizes.push_back(bands[k].row(i).size());
            sources.push_back(&bands[k].terms[bands[k].starts[i]]);
        }
        state.work += works[k];
    }
    Block result = block.without_rows();
    const Pace pace(state.context);
    result.fill_rows(labels, sizes, pace, [&](std::size_t i, std::span<Term> row) {
        std::move(sources[i], sources[i] + row.size(), row.begin());
    });
    pace.each(count, result.terms.size(), [&](std::size_t k) { bands[k].terms = Vector(); });
    result.drop_empty_columns(pace);
    return result;
}

}  // namespace smith::detail
