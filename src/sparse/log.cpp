// A slice of the vectors goes through the log together. It is stored by lines, so that a step adds sparse rows and
// passes over a line that is zero in the whole slice.
#include "sparse/log.hpp"

#include <algorithm>

#include "backend/parallel.hpp"
#include "cost/operations.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {
namespace {

/// After this step no other reads the line.
struct LastUse {
    std::size_t step, line;
};

void reduce_symmetrically(Integer& x, const Integer& m) {
    if (!is_small(x) || !is_small(m)) return fmpz_smod(raw(x), raw(x), raw(m));
    reduce(x, m);
    *raw(x) -= 2 * *raw(x) > *raw(m) ? *raw(m) : 0;
}

class Slice {
public:
    /// Works on vectors[first], ..., vectors[first + width - 1] in place.
    Slice(Vectors& vectors, std::size_t first, std::size_t width, const Replay& task, MemoryGauge& gauge)
        : vectors_(std::span(vectors).subspan(first, width)),
          moduli_(task.moduli.subspan(std::min(first, task.moduli.size()))),
          task_(task),
          lines_(task.lines),
          is_used_(task.lines),
          sum_(width),
          memory_(gauge) {
        for (std::size_t v = 0; v < width; ++v) {
            memory_.add(bytes_of(vectors_[v]));
            for (Term& term : vectors_[v]) {
                lines_[term.col].push_back({v, std::move(term.value)});
                is_used_[term.col] = 1;
            }
            vectors_[v] = Vector();
        }
    }

    /// Returns the estimated nanoseconds of arithmetic.
    double run(const Log& log, std::span<const LastUse> last_uses) && {
        for (std::size_t done = 0; done < log.size(); ++done) {
            const std::size_t k = task_.product == Product::row ? done : log.size() - 1 - done;
            const Log::Step step = log[k];
            if (step.kind == Log::Kind::pair) {
                mix(step.terms);
            } else if (is_by_rows()) {
                scatter(step);
            } else if (step.kind == Log::Kind::shear || task_.product == Product::column) {
                gather(step);
            }
            for (; !last_uses.empty() && last_uses.front().step == k; last_uses = last_uses.subspan(1)) {
                if (!is_empty(last_uses.front().line)) store(last_uses.front().line, {});
            }
        }
        write_back();
        return sum_.work();
    }

private:
    [[nodiscard]] bool is_by_rows() const {
        return task_.product == Product::row || task_.product == Product::row_by_inverse;
    }

    [[nodiscard]] bool is_empty(std::size_t line) const { return is_used_[line] == 0; }

    void store(std::size_t line, Vector values, bool is_unit_line = false) {
        if (!moduli_.empty() && (is_unit_line || !task_.reduces_only_at_units)) {
            for (Term& term : values) {
                if (term.col < moduli_.size()) reduce_symmetrically(term.value, moduli_[term.col]);
            }
            std::erase_if(values, [](const Term& term) { return is_zero(term.value); });
        }
        memory_.remove(bytes_of(lines_[line]));
        memory_.add(bytes_of(values));
        is_used_[line] = values.empty() ? 0 : 1;
        lines_[line] = std::move(values);
    }

    /// Adds up the terms that scatter() appended.
    void merge(std::size_t line) {
        if (is_empty(line)) return;
        sum_.add(lines_[line], 1);
        store(line, sum_.take());
    }

    void gather(const Log::Step& step) {
        bool is_changed = false;
        for (const Term& term : step.terms) {
            if (is_empty(term.col)) continue;
            sum_.add(lines_[term.col], term.value);
            is_changed = true;
        }
        if (!is_changed) return;
        if (!is_empty(step.line)) sum_.add(lines_[step.line], 1);
        store(step.line, sum_.take(), step.kind == Log::Kind::unit_shear);
    }

    /// Only appends, as merging each time would be quadratic on a line that many steps add to.
    void scatter(const Log::Step& step) {
        merge(step.line);
        if (is_empty(step.line)) return;
        for (const Term& term : step.terms) {
            Vector& target = lines_[term.col];
            const std::size_t known = target.size();
            sum_.add(lines_[step.line], task_.product == Product::row ? term.value : -term.value);
            sum_.move_to(target);
            is_used_[term.col] = 1;
            memory_.add(bytes_of(Terms(target).subspan(known)));
            if (target.size() > 2 * vectors_.size()) merge(term.col);
        }
    }

    void mix(Terms terms) {
        const std::size_t upper = terms[0].col;
        const std::size_t lower = terms[1].col;
        if (is_empty(upper) && is_empty(lower)) return;
        const auto combination = [&](const Integer& of_upper, const Integer& of_lower) {
            sum_.add(lines_[upper], of_upper);
            sum_.add(lines_[lower], of_lower);
            return sum_.take();
        };
        const auto apply = [&](const Integer& a, const Integer& b, const Integer& c, const Integer& d) {
            Vector first = combination(a, b);
            store(lower, combination(c, d));
            store(upper, std::move(first));
        };
        // On these lines E is [s p; t q].
        const Integer& s = terms[0].value;
        const Integer& t = terms[1].value;
        const Integer& p = terms[2].value;
        const Integer& q = terms[3].value;
        if (task_.product == Product::row) return apply(s, t, p, q);
        if (task_.product == Product::row_by_inverse) return apply(q, -t, -p, s);
        apply(s, p, t, q);
    }

    void write_back() {
        Indices counts(vectors_.size());
        for (std::size_t line = 0; line < lines_.size(); ++line) {
            if (is_empty(line)) continue;
            if (line < task_.first_kept) store(line, {});
            if (is_by_rows() || !moduli_.empty()) merge(line);
            for (const Term& term : lines_[line]) ++counts[term.col];
        }
        for (std::size_t v = 0; v < counts.size(); ++v) vectors_[v].reserve(counts[v]);
        for (std::size_t line = task_.first_kept; line < lines_.size(); ++line) {
            if (is_empty(line)) continue;
            for (Term& term : lines_[line])
                vectors_[term.col].push_back({line - task_.first_kept, std::move(term.value)});
        }
        memory_.settle();
    }

    std::span<Vector> vectors_;
    std::span<const Integer> moduli_;
    const Replay& task_;
    /// In these terms `col` names a vector.
    Vectors lines_;
    /// Whether each has terms. Most have none, and this fits the cache.
    Mask is_used_;
    RowSum sum_;
    MemoryGauge::Share memory_;
};

/// Those of the lines that the results leave out, in the order of the log run backwards.
std::vector<LastUse> find_last_uses(const Log& log, std::size_t first_kept) {
    std::vector<LastUse> last_uses;
    Mask is_seen(first_kept);
    for (std::size_t k = 0; k < log.size() && first_kept != 0; ++k) {
        for (const Term& term : log[k].terms) {
            if (term.col < first_kept && std::exchange(is_seen[term.col], 1) == 0) last_uses.push_back({k, term.col});
        }
    }
    std::reverse(last_uses.begin(), last_uses.end());
    return last_uses;
}

}  // namespace

Vectors replay(const Log& log, Vectors vectors, const Replay& task, Context& context) {
    if (vectors.empty()) return vectors;
    constexpr std::string_view what = "back substitution";
    const double held_bytes = task.held_bytes + real(log.bytes()) + 2 * real(sizeof(Vector)) * real(task.lines);
    context.require_memory(held_bytes, what);
    const std::vector<LastUse> last_uses = find_last_uses(log, task.first_kept);
    MemoryGauge gauge(context, held_bytes, what);

    // Slices start narrow, and widen until their arithmetic outweighs their pass over the log. Each is still done soon
    // enough for an interrupt. The results are exact, so they do not depend on the widths.
    const double pass = 2 * rate::scalar_update * real(log.term_count() + task.lines);
    const double wanted = std::clamp(12 * pass, 2e6, std::max(2e8, 2 * pass));
    const auto threads = static_cast<std::size_t>(context.threads());
    const double longest = 10 * rate::integer_call * real(log.term_count() + 1);
    const double for_one = task.nanoseconds != 0 ? 4 * task.nanoseconds / real(vectors.size()) : longest;
    auto width = static_cast<std::size_t>(std::min(wanted / for_one + 4, 1e4));
    for (std::size_t done = 0; done < vectors.size();) {
        context.poll(real(done) / real(vectors.size()));
        const std::size_t left = vectors.size() - done;
        width = std::min(width, ceil_div(left, threads));
        std::vector<double> works(std::min(2 * threads, ceil_div(left, width)));
        parallel_for(
            context, works.size(), pass + real(width) * rate::integer_call,
            [&](std::size_t k) {
                const std::size_t count = std::min(width, left - k * width);
                works[k] = Slice(vectors, done + k * width, count, task, gauge).run(log, last_uses);
            },
            IndexCosts::uneven);
        done += std::min(left, works.size() * width);
        const double growth = std::min(8.0, wanted / (*std::max_element(works.begin(), works.end()) + 1));
        width = static_cast<std::size_t>(growth * real(width)) + 1;
    }
    return vectors;
}

}  // namespace smith::detail
