// A slice of the vectors goes through the log together. It is stored by lines, so that a step adds sparse rows and
// passes over a line that is zero in the whole slice.
#include "sparse/log.hpp"

#include <algorithm>
#include <atomic>

#include "cost/operations.hpp"
#include "runtime/checkpoint/steps.hpp"
#include "sparse/records.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {
namespace {

/// After this step no other reads the line.
struct LastUse {
    std::size_t step, line;
};

/// Its coefficients are integers.
void shorten(Polynomial& f, const Integer& m) {
    std::vector<Integer> coefficients(f.numerators().begin(), f.numerators().end());
    for (Integer& coefficient : coefficients) reduce(coefficient, m);
    f = Polynomial::from_coefficients(std::move(coefficients), 1, f.lowest_power());
}

void shorten(Integer& x, const Integer& m) {
    if (!is_small(x) || !is_small(m)) return fmpz_smod(raw(x), raw(x), raw(m));
    reduce(x, m);
    *raw(x) -= 2 * *raw(x) > *raw(m) ? *raw(m) : 0;
}

template <class Element>
class Slice {
public:
    using Line = BasicVector<Element>;
    using Step = typename BasicLog<Element>::Step;

    static constexpr std::size_t bytes_per_line = sizeof(Line) + 1;

    /// Works on vectors[first], ..., vectors[first + width - 1] in place.
    Slice(BasicVectors<Element>& vectors, std::size_t first, std::size_t width, const Replay& task, MemoryGauge& gauge)
        : vectors_(std::span(vectors).subspan(first, width)),
          moduli_(task.moduli.subspan(std::min(first, task.moduli.size()))),
          task_(task),
          lines_(task.lines),
          is_used_(task.lines),
          counts_(width),
          sum_(width),
          memory_(gauge) {
        memory_.add(bytes_per_line * task.lines);
        for (std::size_t v = 0; v < width; ++v) {
            memory_.add(bytes_of(vectors_[v]));
            for (auto& term : vectors_[v]) {
                lines_[term.col].push_back({v, std::move(term.value)});
                is_used_[term.col] = 1;
            }
            vectors_[v] = Line();
        }
    }

    /// Returns true once the results are written.
    bool resume(const BasicLog<Element>& log, std::span<const LastUse> last_uses, Shift& shift) {
        return run_steps(log, last_uses, shift) && count_results(shift) && write_back(shift);
    }
    /// The estimated nanoseconds of arithmetic.
    [[nodiscard]] double work() const { return sum_.work(); }

private:
    bool is_over(Shift& shift, std::size_t terms) {
        const double arithmetic = work() - std::exchange(counted_work_, work());
        return shift.is_over_after(arithmetic + 2 * rate::scalar_update * real(terms + 1));
    }

    bool run_steps(const BasicLog<Element>& log, std::span<const LastUse> last_uses, Shift& shift) {
        while (steps_done_ < log.size()) {
            const std::size_t k = task_.product == Product::row ? steps_done_ : log.size() - 1 - steps_done_;
            ++steps_done_;
            const Step step = log[k];
            if (step.kind == StepKind::pair) {
                mix(step.terms);
            } else if (is_by_rows()) {
                scatter(step);
            } else if (step.kind == StepKind::shear || task_.product == Product::column) {
                gather(step);
            }
            for (; lines_freed_ < last_uses.size() && last_uses[lines_freed_].step == k; ++lines_freed_) {
                if (!is_empty(last_uses[lines_freed_].line)) store(last_uses[lines_freed_].line, {});
            }
            if (is_over(shift, step.terms.size())) return false;
        }
        return true;
    }

    [[nodiscard]] bool is_by_rows() const {
        return task_.product == Product::row || task_.product == Product::row_by_inverse;
    }

    [[nodiscard]] bool is_empty(std::size_t line) const { return is_used_[line] == 0; }

    void store(std::size_t line, Line values, bool is_unit_line = false) {
        if (!moduli_.empty() && (is_unit_line || !task_.reduces_only_at_units)) {
            for (auto& term : values) {
                if (term.col < moduli_.size()) shorten(term.value, moduli_[term.col]);
            }
            std::erase_if(values, [](const auto& term) { return is_nought(term.value); });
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

    void gather(const Step& step) {
        bool is_changed = false;
        for (const auto& term : step.terms) {
            if (is_empty(term.col)) continue;
            sum_.add(lines_[term.col], term.value);
            is_changed = true;
        }
        if (!is_changed) return;
        if (!is_empty(step.line)) sum_.add(lines_[step.line], 1);
        store(step.line, sum_.take(), step.kind == StepKind::unit_shear);
    }

    /// Only appends, as merging each time would be quadratic on a line that many steps add to.
    void scatter(const Step& step) {
        merge(step.line);
        if (is_empty(step.line)) return;
        for (const auto& term : step.terms) {
            Line& target = lines_[term.col];
            const std::size_t known = target.size();
            sum_.add(lines_[step.line], task_.product == Product::row ? term.value : -term.value);
            sum_.move_to(target);
            is_used_[term.col] = 1;
            memory_.add(bytes_of(std::span(target).subspan(known)));
            if (target.size() > 2 * vectors_.size()) merge(term.col);
        }
    }

    void mix(BasicTerms<Element> terms) {
        const std::size_t upper = terms[0].col;
        const std::size_t lower = terms[1].col;
        if (is_empty(upper) && is_empty(lower)) return;
        const auto combination = [&](const Element& of_upper, const Element& of_lower) {
            sum_.add(lines_[upper], of_upper);
            sum_.add(lines_[lower], of_lower);
            return sum_.take();
        };
        const auto apply = [&](const Element& a, const Element& b, const Element& c, const Element& d) {
            Line first = combination(a, b);
            store(lower, combination(c, d));
            store(upper, std::move(first));
        };
        // On these lines E is [s p; t q].
        const Element& s = terms[0].value;
        const Element& t = terms[1].value;
        const Element& p = terms[2].value;
        const Element& q = terms[3].value;
        if (task_.product == Product::row) return apply(s, t, p, q);
        if (task_.product == Product::row_by_inverse) return apply(q, -t, -p, s);
        apply(s, p, t, q);
    }

    bool count_results(Shift& shift) {
        while (lines_counted_ < lines_.size()) {
            const std::size_t line = lines_counted_++;
            if (is_empty(line)) continue;
            if (line < task_.first_kept) store(line, {});
            if (is_by_rows() || !moduli_.empty()) merge(line);
            for (const auto& term : lines_[line]) ++counts_[term.col];
            if (is_over(shift, lines_[line].size())) return false;
        }
        return true;
    }

    bool write_back(Shift& shift) {
        constexpr std::size_t passes_of_a_move = 4;
        for (std::size_t v = 0; v < counts_.size(); ++v) vectors_[v].reserve(counts_[v]);
        while (lines_written_ < lines_.size()) {
            const std::size_t line = lines_written_++;
            if (is_empty(line)) continue;
            Line terms = std::move(lines_[line]);
            for (auto& term : terms) vectors_[term.col].push_back({line - task_.first_kept, std::move(term.value)});
            if (is_over(shift, passes_of_a_move * terms.size())) return false;
        }
        memory_.settle();
        memory_.remove(bytes_per_line * lines_.size());
        memory_.settle();
        return true;
    }

    std::span<Line> vectors_;
    std::span<const Integer> moduli_;
    const Replay& task_;
    /// In these terms `col` names a vector.
    BasicVectors<Element> lines_;
    /// Whether each has terms. Most have none, and this fits the cache.
    Mask is_used_;
    /// The terms of each result.
    Indices counts_;
    BasicRowSum<Element> sum_;
    MemoryGauge::Share memory_;
    std::size_t steps_done_ = 0, lines_freed_ = 0, lines_counted_ = 0, lines_written_ = 0;
    double counted_work_ = 0;
};

/// Those of the lines that the results leave out, in the order of the log run backwards.
template <class Element>
std::vector<LastUse> find_last_uses(const BasicLog<Element>& log, std::size_t first_kept, Pace pace) {
    std::vector<LastUse> last_uses;
    Mask is_seen(first_kept);
    for (std::size_t k = 0; k < log.size() && first_kept != 0; ++k) {
        pace.count(log[k].terms.size());
        for (const auto& term : log[k].terms) {
            if (term.col < first_kept && std::exchange(is_seen[term.col], 1) == 0) last_uses.push_back({k, term.col});
        }
    }
    std::reverse(last_uses.begin(), last_uses.end());
    return last_uses;
}

template <class Element>
BasicVectors<Element> replay_in_slices(const BasicLog<Element>& log, BasicVectors<Element> vectors, const Replay& task,
                                       Context& context) {
    if (vectors.empty()) return vectors;
    constexpr std::string_view what = "back substitution";
    Reservation held = context.reserve(real(sizeof(LastUse) * task.first_kept), what);
    context.require_memory(real(Slice<Element>::bytes_per_line) * real(task.lines), what);
    std::size_t done = 0;
    Steps steps(context, task.record != nullptr ? *task.record : Record(context),
                [&]([[maybe_unused]] Archive& archive) {
                    if constexpr (std::is_same_v<Element, Integer>) archive(done, vectors);
                });
    for (const auto& result : std::span(vectors).first(done)) held.resize(held.bytes() + real(bytes_of(result)));
    const std::vector<LastUse> last_uses = find_last_uses(log, task.first_kept, context);
    MemoryGauge gauge(context, what);
    // Slices start narrow, and widen until their arithmetic outweighs their pass over the log. The results are exact,
    // so they do not depend on the widths.
    const double pass = 2 * rate::scalar_update * real(log.term_count() + task.lines);
    const double wanted = std::clamp(12 * pass, 2e6, std::max(2e8, 2 * pass));
    const auto threads = static_cast<std::size_t>(context.threads());
    const double longest = 10 * rate::integer_call * real(log.term_count() + 1);
    const double for_one = task.nanoseconds != 0 ? 4 * task.nanoseconds / real(vectors.size()) : longest;
    auto width = static_cast<std::size_t>(std::min(wanted / for_one + 4, 1e4));
    steps.run([&] { return done == vectors.size(); },
              [&] {
                  const std::size_t left = vectors.size() - done;
                  width = std::min(width, ceil_div(left, threads));
                  std::vector<double> works(std::min(2 * threads, ceil_div(left, width)));
                  run_in_shifts(
                      context, works.size(), pass + real(width) * rate::integer_call, [&](std::size_t k) -> Resumable {
                          return [&, k,
                                  slice = Slice<Element>(vectors, done + k * width, std::min(width, left - k * width),
                                                         task, gauge)](Shift& shift) mutable {
                              const bool is_done = slice.resume(log, last_uses, shift);
                              works[k] = slice.work();
                              return is_done;
                          };
                      });
                  done += std::min(left, works.size() * width);
                  const double growth = std::min(8.0, wanted / (*std::max_element(works.begin(), works.end()) + 1));
                  width = static_cast<std::size_t>(growth * real(width)) + 1;
                  return real(done) / real(vectors.size());
              });
    return vectors;
}

}  // namespace

template <>
Log Log::substitution(std::size_t count, const std::function<Equation(std::size_t)>& equation, Pace pace) {
    // The equations come in no order of their places in memory.
    constexpr std::size_t passes_of_a_miss = 8;
    Log log;
    log.ends_.resize(count);
    pace.each(count, passes_of_a_miss * count, [&](std::size_t k) {
        const Equation e = equation(k);
        log.ends_[k] = {Kind::shear, e.line, e.terms.size() - (e.has_own_term ? 1 : 0) + (e.more != nullptr ? 1 : 0)};
    });
    for (std::size_t k = 1; k < count; ++k) log.ends_[k].end += log.ends_[k - 1].end;
    log.terms_ = pace.zeros<Term>(log.start(count));
    std::atomic<std::size_t> long_bytes = 0;
    pace.ranges(count, passes_of_a_miss * count + log.term_count(), [&](std::size_t begin, std::size_t end) {
        std::size_t bytes = 0;
        for (std::size_t k = begin; k < end; ++k) {
            const Equation e = equation(k);
            const bool negates = e.has_own_term && std::ranges::find(e.terms, e.line, &Term::col)->value == 1;
            Term* next = log.terms_.data() + log.start(k);
            for (const Term& term : e.terms) {
                if (term.col != e.line) *next++ = {term.col, negates ? -term.value : term.value};
            }
            if (e.more != nullptr) *next = *e.more;
            for (const Term& term : log[k].terms) bytes += heap_bytes(term.value);
        }
        long_bytes += bytes;
    });
    log.heap_bytes_ = long_bytes;
    return log;
}

template <>
void Log::End::describe(Archive& archive) {
    archive(kind, line, end);
}

template <>
void Log::describe(Archive& archive) {
    archive(ends_, terms_, heap_bytes_);
}

Vectors replay(const Log& log, Vectors vectors, const Replay& task, Context& context) {
    return replay_in_slices(log, std::move(vectors), task, context);
}

BasicVectors<Polynomial> replay(const BasicLog<Polynomial>& log, BasicVectors<Polynomial> vectors, const Replay& task,
                                Context& context) {
    return replay_in_slices(log, std::move(vectors), task, context);
}

}  // namespace smith::detail
