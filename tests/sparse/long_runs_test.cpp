// What long reductions need: pauses for polls, early refusals, and checkpoints.
#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <future>
#include <map>
#include <set>
#include <thread>

#include "runtime/checkpoint/checkpoint.hpp"
#include "smith/checkpoint.hpp"
#include "smith/error.hpp"
#include "sparse/copies.hpp"
#include "sparse/records.hpp"
#include "support/sparse.hpp"

namespace smith::detail {
namespace {

namespace fs = std::filesystem;

/// Each row has that many entries of 1 or -1, at random.
SparseMatrix scattered_signs(std::size_t rows, std::size_t cols, std::size_t per_row) {
    Random random(7);
    std::vector<SparseMatrix::Entry> entries;
    for (std::size_t k = 0; k < rows * per_row; ++k)
        entries.push_back({k / per_row, random.below(cols), 2 * random.between(0, 1) - 1});
    return {rows, cols, std::move(entries)};
}

Hash hash_of_reduction(const SparseMatrix& a, const Tuning& tuning, const Options& options) {
    Context context(options);
    context.tuning = tuning;
    const Reduction reduction = reduce_sparse(a, {}, Goal::smith_form, context, {Log(), Log()});
    return hash_of(reduction.pivots, reduction.cores, reduction.logs, context.random().next());
}

TEST(Shifts, ResumeEveryTaskAndKeepFewUnderWay) {
    for (const int threads : {1, 3}) {
        const Options options{.threads = threads};
        Context context(options);
        context.tuning.parallel_nanoseconds = 0;
        Indices turns(20);
        std::atomic<int> under_way = 0;
        run_in_shifts(context, turns.size(), 1, [&](std::size_t k) -> Resumable {
            EXPECT_LT(++under_way, 2 * threads);
            return [&, k](Shift& shift) {
                while (++turns[k] <= k) {
                    if (shift.is_over_after(1)) return false;
                }
                --under_way;
                return true;
            };
        });
        EXPECT_EQ(turns, index_range(1, turns.size() + 1));
    }
}

TEST(Shifts, AndThreadsLeaveTheReductionAsItIs) {
    for (Tuning tuning : testing::every_sparse_route()) {
        for (const SparseMatrix& a : {testing::grid_laplacian(9), scattered_signs(70, 50, 4)}) {
            tuning.parallel_nanoseconds = 1e12;
            const Hash expected = hash_of_reduction(a, tuning, {.threads = 1});
            tuning.parallel_nanoseconds = 0;  // a pause after every step
            EXPECT_EQ(hash_of_reduction(a, tuning, {.threads = 1}), expected);
            tuning.parallel_nanoseconds = 1;
            EXPECT_EQ(hash_of_reduction(a, tuning, {.threads = 2}), expected);
        }
    }
}

TEST(PacedCopies, MatchThePlainOnes) {
    // Several bands, and several pieces of memory.
    const SparseMatrix a = scattered_signs(600, 500, 200);
    const Matrix dense = a.dense();
    const Options options{.threads = 3};
    Context context(options);
    EXPECT_EQ(transposed(a, context), a.transposed());
    EXPECT_EQ(transposed(dense, context), dense.transposed());
    EXPECT_EQ(matrix_of_columns(columns_of(a, context), a.rows(), context), a);
    EXPECT_EQ(matrix_of_rows(rows_of(a, context), a.cols(), context), a);
    EXPECT_EQ(dense_entries(transposed(make_block(a, {}, context), context), context), dense);
}

std::string refusal_under(const SparseMatrix& a, double limit, double held = 0, int threads = 1) {
    const Options options{.threads = threads, .max_memory = static_cast<std::size_t>(limit)};
    Context context(options);
    const Reservation other = context.hold(held + bytes_of(a, context));
    try {
        reduce_sparse(a, {}, Goal::smith_form, context);
    } catch (const ResourceError& error) {
        return error.what();
    }
    return "";
}

TEST(SparseMemory, FillIsRefusedEarlyAndAlikeOnAnyThreads) {
    const SparseMatrix a = scattered_signs(20000, 20000, 5);
    const std::string refusal = refusal_under(a, 40e6);
    EXPECT_NE(refusal.find("fills in so fast"), std::string::npos) << refusal;
    EXPECT_EQ(refusal_under(a, 40e6, {}, 3), refusal);
}

TEST(SparseMemory, FillIsNotRefusedWhereTheCoreJustFits) {
    const SparseMatrix a = scattered_signs(9000, 6000, 4);
    Context context(testing::default_options);
    const Reduction reduction = reduce_sparse(a, {}, Goal::smith_form, context);
    const Block& core = *std::ranges::max_element(reduction.cores, {}, &Block::area);
    EXPECT_EQ(refusal_under(a, bytes_of(a, context) + 1.5 * CoreMemory().bytes(core.rows(), core.cols())), "");
}

TEST(SparseMemory, CountsWhatTheCallerHolds) {
    const SparseMatrix a = testing::cycle_laplacian(1000);
    EXPECT_EQ(refusal_under(a, 1e6), "");
    EXPECT_NE(refusal_under(a, 1e6, 0.9e6), "");
}

TEST(SparseMemory, ErrorsOfTheCallerAreNotTakenForTheLimit) {
    Options options;
    Context context(options);
    options.should_stop = [&] {
        if (context.phase() == "elimination in rounds") throw ResourceError("of the caller");
        std::this_thread::sleep_for(std::chrono::milliseconds(21));
        return false;
    };
    context.tuning = testing::every_sparse_route()[1];
    EXPECT_THROW(reduce_sparse(testing::cycle_laplacian(20), {}, Goal::smith_form, context), ResourceError);
}

/// A temporary folder.
class Scratch {
public:
    using Files = std::map<std::string, std::string>;

    explicit Scratch(const Files& files = {}) : path_((fs::temp_directory_path() / "smith-sparse-XXXXXX").string()) {
        EXPECT_NE(mkdtemp(path_.data()), nullptr);
        for (const auto& [name, bytes] : files) std::ofstream(fs::path(path_) / name, std::ios::binary) << bytes;
    }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() { fs::remove_all(path_); }

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] Files records() const {
        Files files;
        for (const auto& entry : fs::directory_iterator(path_)) {
            if (entry.path().extension() != ".ckpt") continue;
            std::ifstream in(entry.path(), std::ios::binary);
            files[entry.path().filename().string()].assign(std::istreambuf_iterator<char>(in), {});
        }
        return files;
    }

private:
    std::string path_;
};

/// Stops a run at each of its polls in turn, by keeping the records as they are then, and resumes from those.
/// Returns the steps that were resumed.
std::multiset<std::string> resume_from_every_poll(const SparseMatrix& a, Tuning tuning) {
    tuning.parallel_nanoseconds = 1e12;
    const Hash expected = hash_of_reduction(a, tuning, {});
    std::set<Scratch::Files> moments;
    {
        const Scratch folder;
        Checkpoint checkpoint(folder.path(), "job", 0);
        const auto keep = [&] {
            moments.insert(folder.records());
            std::this_thread::sleep_for(std::chrono::milliseconds(21));  // so that the next poll calls back too
            return false;
        };
        EXPECT_EQ(hash_of_reduction(a, tuning, {.should_stop = keep, .checkpoint = &checkpoint}), expected);
        moments.insert(folder.records());
    }
    std::multiset<std::string> steps;
    for (const Scratch::Files& records : moments) {
        const Scratch folder(records);
        Checkpoint checkpoint(folder.path(), "job", 1e6);
        Stats stats;
        EXPECT_EQ(hash_of_reduction(a, tuning, {.threads = 2, .stats = &stats, .checkpoint = &checkpoint}), expected);
        steps.insert(stats.steps.begin(), stats.steps.end());
    }
    return steps;
}

TEST(SparseCheckpoints, ResumeFromEveryPollWithTheSameBytes) {
    Random random(8);
    Matrix planted(14, 12);
    for (std::size_t i = 0; i < 11; ++i) planted(i, i) = i < 9 ? 1 : 6;
    const SparseMatrix a(testing::scrambled(planted, random, 22, 1));
    const SparseMatrix long_entries(testing::scrambled(planted, random, 12, power(3, 25)));
    std::vector<Tuning> routes = testing::every_sparse_route();
    // Rounds that race a sweep, and panels of two rows that leave an array.
    routes[0] = routes[1];
    routes[0].routes[Route::sweep] = Choice::if_cheapest;
    routes[2].least_panel_rows = 2;
    routes[2].thin_array = 1;
    routes[2].sparse_round_density = 0;
    // They mostly sleep.
    std::vector<std::future<std::multiset<std::string>>> runs;
    for (const Tuning& tuning : routes) {
        for (const SparseMatrix& matrix : {a, long_entries, testing::grid_laplacian(4)})
            runs.push_back(std::async(std::launch::async, resume_from_every_poll, matrix, tuning));
    }
    std::size_t arrays = 0;
    for (auto& run : runs) {
        const std::multiset<std::string> steps = run.get();
        EXPECT_GE(steps.count("resumed from the checkpoint: sparse reduction"), 3U);
        arrays += steps.count("resumed from the checkpoint: sparse array");
    }
    EXPECT_GT(arrays, 0U);
}

TEST(SparseCheckpoints, TellMatricesAndQuestionsApart) {
    const Scratch folder;
    Checkpoint checkpoint(folder.path(), "job", 0);
    const auto is_resumed = [&](const SparseMatrix& a, Indices omitted, Goal goal, Logs logs = {}) {
        Stats stats;
        const Options options{.stats = &stats, .checkpoint = &checkpoint};
        Context context(options);
        reduce_sparse(a, std::move(omitted), goal, context, std::move(logs));
        return stats.steps.front().starts_with("resumed");
    };
    for (const bool is_again : {false, true}) {
        const SparseMatrix a(Matrix{{2, 3}, {5, 7}});
        EXPECT_EQ(is_resumed(a, {}, Goal::smith_form), is_again);
        EXPECT_EQ(is_resumed(a.transposed(), {}, Goal::smith_form), is_again);
        EXPECT_EQ(is_resumed(a, {1}, Goal::smith_form), is_again);
        EXPECT_EQ(is_resumed(a, {}, Goal::rank), is_again);
        EXPECT_EQ(is_resumed(a, {}, Goal::smith_form, {.rows = Log()}), is_again);
    }
}

TEST(SparseCheckpoints, KeepTheFinishedSlicesOfASweep) {
    constexpr std::size_t lines = 100;
    Log log;
    for (std::size_t line = 1; line < lines; ++line) {
        log.add_term(line - 1, 3);
        log.end_step(Log::Kind::shear, line);
        log.add_term(line, 2);
        log.end_step(Log::Kind::shear, line - 1);
    }
    const Scratch folder;
    Checkpoint checkpoint(folder.path(), "job", 0);
    Stats stats;
    const auto results = [&](Checkpoint* store, int threads) {
        const Options options{.threads = threads, .stats = &stats, .checkpoint = store};
        Context context(options);
        Record record(context, {"sweep", 1});
        // So slow a sweep starts with narrow slices.
        const Replay task{.lines = lines, .nanoseconds = 1e15, .record = &record};
        return hash_of(replay(log, unit_vectors(index_range(0, lines)), task, context));
    };
    const Hash expected = results(nullptr, 1);
    EXPECT_EQ(results(&checkpoint, 1), expected);
    EXPECT_EQ(stats.steps.size(), 0U);
    EXPECT_EQ(results(&checkpoint, 2), expected);
    EXPECT_EQ(stats.steps.size(), 1U);
}

}  // namespace
}  // namespace smith::detail
