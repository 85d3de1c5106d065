// The kernel of a sample of the rows modulo m is that of all rows, once its vectors have gone through the sweep and
// have given zero. Rows that do not join the sample, so each further turn has a smaller kernel.
//
// Modulo a prime, that gives a lower bound on the rank. If the sample has the full rank, its torsion maps onto that of
// all rows, which their kernel modulo its exponent then shows. Which rows are sampled changes only the time.
#include "drivers/withheld.hpp"

#include <algorithm>
#include <mutex>

#include "base/primes.hpp"
#include "certify/evidence.hpp"
#include "massager/tail.hpp"
#include "plan/planner.hpp"
#include "sparse/records.hpp"

namespace smith::detail {
namespace {

/// A sample for elimination modulo a word has this many rows for each column.
constexpr double least_rows_per_column = 1.125;

/// Sets `unknowns` to the place of each line that is not always zero.
Compressed steps_of(const SweptRows& swept, Indices& unknowns, Pace pace) {
    Compressed steps;
    for (std::size_t j = 0; j < swept.cols(); ++j) {
        unknowns[swept.vectors[j].front().col] = j;
        steps.end_row();
    }
    for (std::size_t k = swept.log.size(); k-- > 0;) {
        const Log::Step step = swept.log[k];
        pace.count(step.terms.size());
        double norm = 0;
        for (const Term& term : step.terms) {
            if (unknowns[term.col] == no_index) continue;
            if (bit_length(term.value) > 15 || (norm += std::abs(real(*raw(term.value)))) > Compressed::largest_norm)
                throw GaveWay();
            steps.add(unknowns[term.col], real(*raw(term.value)));
        }
        if (norm == 0) continue;
        unknowns[step.line] = steps.rows();
        steps.end_row();
    }
    steps.cols = steps.rows();
    return steps;
}

}  // namespace

ArrayBlock stored_rows(const SweptRows& swept, const Indices& rows, ZeroColumns zeros, Context& context) {
    if (!context.has_room_for(sizeof(std::int32_t) * real(rows.size()) * real(swept.cols()))) throw GaveWay();
    const Phase phase(context, "sweep");
    std::optional<ArrayBlock> array =
        rows_in_array(swept, rows, zeros, Record(context, {"rows of a sweep", 1}, swept, rows, zeros), context);
    if (!array) throw GaveWay();
    array->labels.frame.scale = 1;
    return *std::move(array);
}

WithheldRows::WithheldRows(const SweptRows& swept, std::size_t most_rank, Context& context)
    : swept_(swept), context_(context), row_steps_(swept.rows()) {
    const Phase phase(context, "withheld rows");
    Indices unknowns(swept.first_row + swept.places.size(), no_index);
    steps_ = steps_of(swept, unknowns, context);
    held_ = context.hold(steps_.bytes());
    for (std::size_t k = 0; k < swept.places.size(); ++k) {
        if (swept.places[k] != no_index) row_steps_[swept.places[k]] = unknowns[swept.first_row + k];
    }
    add_to_sample(index_range(0, swept.rows()),
                  static_cast<std::size_t>(least_rows_per_column * real(swept.cols())) + context.tuning.spare_vectors);
    rank_ = swept.cols() - kernel_orders(previous_prime(context.tuning.lifting_prime_bound)).size();
    if (rank_ != std::min(most_rank, swept.cols())) throw GaveWay();
    context.record_proof(rank_ == swept.cols() ? "a nonsingular block" : "rank by the neighbouring map");
}

SmithForm WithheldRows::form(const std::function<SmithForm(ArrayBlock)>& form_of) && {
    const Phase phase(context_, "withheld rows");
    const Indices narrow = sample_;
    const auto wanted = static_cast<std::size_t>(context_.tuning.sampled_rows_per_column * real(swept_.cols()));
    add_to_sample(other_indices(sample_, swept_.rows()), wanted - std::min(wanted, sample_.size()));
    SmithForm form = form_of(sample());
    form = {swept_.rows(), swept_.cols(), rank_, std::move(form.torsion)};
    if (form.torsion.empty() || sample_.size() == swept_.rows()) return form;
    const std::vector<TailPart> parts = tail_parts(std::exchange(form.torsion, {}).back(), context_);
    if (std::ranges::any_of(parts, [](const TailPart& part) { return part.modulus > double_modulus_limit; }))
        throw GaveWay();
    sample_ = narrow;
    for (const TailPart& part : parts) {
        Chain orders = kernel_orders(part.modulus);
        orders.resize(orders.size() - (swept_.cols() - rank_));
        form.torsion = join_chains(std::move(form.torsion), std::move(orders));
    }
    return form;
}

void WithheldRows::add_to_sample(const Indices& rows, std::size_t count) {
    count = std::min(count, rows.size());
    for (std::size_t k = 0; k < count; ++k) sample_.push_back(rows[k * rows.size() / count]);
    std::ranges::sort(sample_);
}

ArrayBlock WithheldRows::sample() {
    return stored_rows(swept_, sample_, std::exchange(zeros_, ZeroColumns::known), context_);
}

Chain WithheldRows::kernel_orders(const Integer& m) {
    while (true) {
        const Operand rows(as_planned(Divided(sample().entries, Division(sample_.size())).counted(context_), context_),
                           context_);
        const Basis kernel = kernel_modulo(rows, m, true, context_);
        const Indices against = rows_against(kernel, m);
        context_.record_step([&] {
            return "a sample of " + std::to_string(sample_.size()) + " rows has " + std::to_string(kernel.size()) +
                   " kernel vectors, which " + std::to_string(against.size()) + " other rows refuse";
        });
        if (against.empty()) return ascending_orders(kernel);
        ++context_.tally.events[Event::sample_grew];
        add_to_sample(against, std::max(swept_.cols() / 2, context_.tuning.spare_vectors));
    }
}

Indices WithheldRows::rows_against(const Basis& vectors, const Integer& m) const {
    const Division groups(ceil_div(vectors.size(), block_lanes), context_.options().ranks, 1);
    const Modulus modulus = modulus_of(real(*raw(m)));
    std::vector<char> is_against(swept_.rows());
    std::mutex mutex;
    const double nanoseconds = 2 * rate::scalar_update * real(steps_.terms() + 8 * steps_.rows());
    parallel_ranges(context_, groups.held(), nanoseconds, [&](std::size_t begin, std::size_t end) {
        Grid<double> lanes(1, steps_.rows() * block_lanes);
        double* x = lanes.row(0);
        for (std::size_t group = begin; group < end; ++group) {
            std::fill_n(x, lanes.cols(), 0);
            const std::size_t first = groups.line(group) * block_lanes;
            for (std::size_t l = 0; l < std::min(block_lanes, vectors.size() - first); ++l) {
                const Generator& vector = vectors[first + l];
                const slong scale = *raw(m) / *raw(vector.order);
                for (std::size_t j = 0; j < swept_.cols(); ++j)
                    x[j * block_lanes + l] = real(scale * *raw(vector.vector[j]));
            }
            sparse_kernels(context_).substitute(steps_.range(0, steps_.rows()), false, x, modulus);
            const std::lock_guard lock(mutex);
            for (std::size_t i = 0; i < row_steps_.size(); ++i) {
                if (row_steps_[i] == no_index) continue;
                const double* images = x + row_steps_[i] * block_lanes;
                if (std::any_of(images, images + block_lanes, [](double y) { return y != 0; })) is_against[i] = 1;
            }
        }
    });
    groups.join(std::span(is_against), std::ranges::max);
    Indices rows = index_range(0, swept_.rows());
    std::erase_if(rows, [&](std::size_t i) { return is_against[i] == 0; });
    return rows;
}

}  // namespace smith::detail
