// bench_survey SEED COUNT: hunts for cliffs among seeded matrices of every shape, rank, entry length, skew,
// conditioning and group. For each it prints its description, the seconds of the Smith form, the model's floor, and the
// fastest forced route with its seconds. It fails if two routes disagree. With a count of 0 it prints the matrix of
// that seed. With a third argument, `weights`, it halves and doubles each weight of the planner instead, and prints
// the geometric mean and the extremes of the time over that with the weights as they are.
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <numeric>
#include <string>

#include "arith/product.hpp"
#include "base/fmpz.hpp"
#include "cost/model.hpp"
#include "drivers/long_lines.hpp"
#include "groups/chain.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

using Clock = std::chrono::steady_clock;

struct NamedRoute {
    Route route;
    const char* name;
};
constexpr std::array<NamedRoute, 16> forced_routes{{{Route::long_border, "long border"},
                                                    {Route::no_border, "no border"},
                                                    {Route::fraction_free, "fraction-free"},
                                                    {Route::digit_lifting, "digit lifting"},
                                                    {Route::residue_lifting, "residue lifting"},
                                                    {Route::border_solutions, "border solutions"},
                                                    {Route::pairing, "pairing"},
                                                    {Route::batch, "batch"},
                                                    {Route::deflated_batch, "deflated batch"},
                                                    {Route::tail, "tail"},
                                                    {Route::more_primes, "more primes"},
                                                    {Route::conditioning, "conditioning"},
                                                    {Route::inverse, "inverse"},
                                                    {Route::whole_elimination, "whole elimination"},
                                                    {Route::border_denominators, "border denominators"},
                                                    {Route::compression, "compression"}}};

struct Sample {
    std::string description;
    Matrix a;
};

template <class Value, std::size_t Count>
Value one_of(const std::array<Value, Count>& values, Random& random) {
    return values[random.below(Count)];
}

Matrix uniform(std::size_t rows, std::size_t cols, std::size_t bits, Random& random) {
    Matrix a(rows, cols);
    const Integer half = power(2, bits - 1);
    for (Integer& entry : a.entries()) entry = random.integer_below(2 * half) - half;
    return a;
}

/// Unit lower triangular on top, which makes it exponentially ill conditioned.
Matrix trapezoid(std::size_t rows, std::size_t cols, std::size_t bits, Random& random) {
    Matrix a = uniform(rows, cols, bits, random);
    for (std::size_t i = 0; i < cols; ++i) {
        for (std::size_t j = i; j < cols; ++j) a(i, j) = i == j ? 1 : 0;
    }
    return a;
}

/// Entry i of n of a diagonal.
Integer planted_factor(std::string_view group, std::size_t i, std::size_t n, const Integer& plateau) {
    if (group == "counting") return i + 1;
    if (group == "tower") return power(6, i / 3);
    if (group == "tower of a long number") return power(plateau, 4 * i / n);
    return group == "cyclic" || 2 * i < n ? 1 : plateau;
}

/// P D Q, with its rows shuffled.
Sample draw_sample(Context& context) {
    Random& random = context.random();
    const std::size_t bits = one_of(std::array<std::size_t, 6>{2, 2, 8, 30, 200, 1500}, random);
    const std::size_t largest = bits < 10 ? 320 : bits < 100 ? 200 : bits < 1000 ? 100 : 50;
    const std::size_t side = largest / 8 + random.below(largest - largest / 8);
    const std::size_t longer = one_of(std::array{side, side, side, side + 1, side * 3 / 2, 4 * side}, random);
    const std::size_t rank = one_of(std::array{side, side, side, side - 1, side / 2}, random);
    const bool is_ill_conditioned = random.below(2) == 0;
    const std::string group = one_of(
        std::array{"cyclic", "cyclic", "counting", "tower", "plateau", "plateau", "tower of a long number"}, random);
    const std::size_t plateau_bits = one_of(std::array<std::size_t, 3>{31, 61, 256}, random);
    const std::string skew = one_of(std::array{"even", "even", "even", "three long rows", "graded rows"}, random);

    const Integer plateau = random.integer_below(power(2, plateau_bits - 1)) + power(2, plateau_bits - 1);
    const auto factor = is_ill_conditioned ? trapezoid : uniform;
    Matrix left = factor(longer, rank, bits, random);
    for (std::size_t j = 0; j < rank; ++j) {
        const Integer scale = planted_factor(group, j, rank, plateau);
        for (std::size_t i = 0; i < longer; ++i) left(i, j) *= scale;
    }
    Matrix a = multiply(left, factor(side, rank, 2, random).transposed(), context);
    for (std::size_t i = 0; i < longer; ++i) {
        const std::size_t extra = skew == "graded rows" ? 60 * i / longer : skew != "even" && i < 3 ? 1000 : 0;
        const Integer scale = random.integer_below(power(2, extra)) + 1;
        for (Integer& entry : a.row(i)) entry *= scale;
        if (const std::size_t other = random.below(i + 1); other != i) std::ranges::swap_ranges(a.row(i), a.row(other));
    }
    if (random.below(2) == 0) a = a.transposed();
    const bool has_plateau = group == "plateau" || group == "tower of a long number";
    return {shape_text(a) + ", rank " + std::to_string(rank) + ", " + std::to_string(max_bit_length(a.entries())) +
                " bits, " + skew + ", " + (is_ill_conditioned ? "ill" : "well") + " conditioned, " + group +
                (has_plateau ? " of " + std::to_string(plateau_bits) + " bits" : ""),
            std::move(a)};
}

struct Timed {
    double seconds;
    std::optional<SmithForm> form;
    Tally tally;
};

/// Without a form if it was stopped at the limit.
Timed time_form(const Matrix& a, std::optional<Route> forced, double limit, const Tuning& tuning = {}) {
    const Clock::time_point start = Clock::now();
    const auto seconds = [&] { return std::chrono::duration<double>(Clock::now() - start).count(); };
    const Options options{.should_stop = [&] { return seconds() > limit; }};
    Context context(options);
    context.tuning = tuning;
    if (forced) context.tuning.routes[*forced] = Choice::always;
    try {
        SmithForm form = bordered_smith_form(a, context);
        return {seconds(), std::move(form), context.tally};
    } catch (const Interrupted&) {
        return {limit, std::nullopt, context.tally};
    }
}

/// What the model gives for a random matrix of the same rank and order of torsion, after one elimination of this one.
double floor_seconds(const Matrix& a, const SmithForm& form, Context& context) {
    constexpr std::size_t least_bits = 8;
    const Sizes sizes{a.rows(), a.cols(), max_bit_length(a.entries())};
    const std::size_t rank = std::max<std::size_t>(form.rank, 1);
    const Model random({rank, rank, std::max(least_bits, bit_length(product(form.torsion)) / rank)}, context);
    const double search = std::min(random.search(Route::digit_lifting, false).nanoseconds,
                                   random.search(Route::residue_lifting, false).nanoseconds);
    return (Model(sizes, context).determinants(1).nanoseconds + search) / 1e9 / context.threads();
}

void survey(const Sample& sample, Context& context) {
    constexpr double longest_seconds = 600;
    Timed chosen = time_form(sample.a, std::nullopt, longest_seconds);
    if (chosen.seconds < 1)
        chosen.seconds = std::min(chosen.seconds, time_form(sample.a, std::nullopt, longest_seconds).seconds);
    const char* best = "the planner's";
    double best_seconds = chosen.seconds;
    for (const auto& [route, name] : forced_routes) {
        if (chosen.tally.offers[route] == chosen.tally.routes[route]) continue;
        // Only a route that is much faster is of interest.
        const Timed forced = time_form(sample.a, route, 0.75 * best_seconds);
        if (!forced.form) continue;
        if (forced.form != chosen.form) throw Error(std::string(name) + " disagrees on " + sample.description);
        if (forced.tally.routes[route] == chosen.tally.routes[route] || forced.seconds >= best_seconds) continue;
        best = name;
        best_seconds = forced.seconds;
    }
    std::cout << sample.description << '\t' << chosen.seconds << '\t'
              << floor_seconds(sample.a, chosen.form.value(), context) << '\t' << best << '\t' << best_seconds
              << std::endl;
}

/// Only a run that takes other routes is timed as different.
double slowdown(const Matrix& a, const Timed& usual, const Tuning& tuning) {
    const Timed changed = time_form(a, std::nullopt, 10 * usual.seconds + 1, tuning);
    const auto agrees = [&](const NamedRoute& x) {
        return changed.tally.routes[x.route] == usual.tally.routes[x.route];
    };
    return std::ranges::all_of(forced_routes, agrees) ? 1 : changed.seconds / usual.seconds;
}

void survey_weights(const std::vector<Sample>& samples) {
    const std::array<std::pair<const char*, double Tuning::*>, 4> weights{
        {{"risk_of_more", &Tuning::risk_of_more},
         {"unfinished_weight", &Tuning::unfinished_weight},
         {"usual_share_saved", &Tuning::usual_share_saved},
         {"least_share_saved", &Tuning::least_share_saved}}};
    std::vector<Timed> usual;
    usual.reserve(samples.size());
    for (const Sample& sample : samples) usual.push_back(time_form(sample.a, std::nullopt, INFINITY));
    for (const auto& [name, weight] : weights) {
        for (const double factor : {0.5, 2.0}) {
            Tuning tuning;
            tuning.*weight *= factor;
            std::vector<double> logs;
            logs.reserve(samples.size());
            for (std::size_t k = 0; k < samples.size(); ++k)
                logs.push_back(std::log(slowdown(samples[k].a, usual[k], tuning)));
            std::cout << name << '\t' << tuning.*weight << '\t'
                      << std::exp(std::reduce(logs.begin(), logs.end()) / real(logs.size())) << '\t'
                      << std::exp(std::ranges::min(logs)) << '\t' << std::exp(std::ranges::max(logs)) << std::endl;
        }
    }
}

}  // namespace
}  // namespace smith::detail

int main(int argc, char** argv) try {
    if (argc != 3 && (argc != 4 || std::string(argv[3]) != "weights")) return 2;
    std::vector<smith::detail::Sample> samples;
    const std::uint64_t first = std::strtoull(argv[1], nullptr, 10);
    const std::uint64_t count = std::strtoull(argv[2], nullptr, 10);
    for (std::uint64_t seed = first; seed < first + std::max<std::uint64_t>(count, 1); ++seed) {
        const smith::Options options{.seed = seed};
        smith::detail::Context context(options);
        smith::detail::Sample sample = smith::detail::draw_sample(context);
        sample.description.insert(0, std::to_string(seed) + ": ");
        if (count == 0) {
            std::cout << sample.a;
            std::cerr << sample.description << '\n';
        } else if (argc == 4) {
            samples.push_back(std::move(sample));
        } else {
            smith::detail::survey(sample, context);
        }
    }
    if (!samples.empty()) smith::detail::survey_weights(samples);
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
