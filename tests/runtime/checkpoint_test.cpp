#include "runtime/checkpoint/checkpoint.hpp"

#include <gtest/gtest.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <set>

#include "base/fmpz.hpp"
#include "runtime/checkpoint/record_folder.hpp"
#include "smith/checkpoint.hpp"
#include "smith/error.hpp"
#include "support/child.hpp"
#include "support/matrices.hpp"

namespace smith::detail {
namespace {

namespace fs = std::filesystem;

constexpr RecordKind sample_kind{"sample step", 1};

struct Opened {
    explicit Opened(const fs::path& folder, std::string_view job = "job", double interval = 0)
        : checkpoint(folder.string(), job, interval) {}

    Checkpoint checkpoint;
    Options options{.threads = 2, .checkpoint = &checkpoint};
    Context context{options};
};

class Checkpoints : public ::testing::Test {
protected:
    void SetUp() override {
        std::string name = (fs::temp_directory_path() / "smith-checkpoint-XXXXXX").string();
        ASSERT_NE(mkdtemp(name.data()), nullptr);
        folder = name;
    }
    void TearDown() override { fs::remove_all(folder); }

    [[nodiscard]] std::map<fs::path, std::string> files() const {
        std::map<fs::path, std::string> all;
        for (const auto& entry : fs::directory_iterator(folder)) {
            std::ifstream in(entry.path(), std::ios::binary);
            all[entry.path()].assign(std::istreambuf_iterator<char>(in), {});
        }
        return all;
    }
    /// Saves a record, and returns its file.
    [[nodiscard]] fs::path save_sample() const {
        Opened run(folder);
        Record(run.context, sample_kind, 1).save(power(-3, 51), 7);
        return folder / ("sample-step-" + hash_of(sample_kind.name, sample_kind.version, 1).text() + ".ckpt");
    }
    void expect_refusal(const fs::path& named, const std::string& reason, std::string_view job = "job") const {
        const auto before = files();
        try {
            const Opened run(folder, job);
            ADD_FAILURE() << "accepted";
        } catch (const InputError& error) {
            EXPECT_TRUE(std::string_view(error.what()).starts_with(named.string())) << error.what();
            EXPECT_NE(std::string_view(error.what()).find(reason), std::string::npos) << error.what();
        }
        EXPECT_EQ(files(), before);
    }
    static void put(const fs::path& path, const std::string& bytes) {
        fs::remove(path);
        std::ofstream(path, std::ios::binary) << bytes;
    }

    fs::path folder;
};

struct SavedState {
    std::vector<std::pair<int, Integer>> pairs;
    std::optional<Matrix> dense;
    std::optional<double> absent;
    SparseMatrix sparse;
    std::vector<bool> flags;
    std::string text;

    void describe(Archive& archive) { archive(pairs, dense, absent, sparse, flags, text); }
    friend bool operator==(const SavedState&, const SavedState&) = default;
};

/// What checkpoint-1/ holds.
SavedState sample_state() {
    const Integer edge = power(2, 62);
    const Matrix a{{0, edge - 1, 1 - edge}, {edge, -edge, power(-7, 99)}};
    return {{{1, 2}, {-3, power(5, 40)}}, a, std::nullopt, SparseMatrix(a), {true, false, true}, "text"};
}

TEST(Hashes, IgnoreTheCutsAndNoticeEveryBitAndLength) {
    std::vector<std::byte> bytes(200);
    const auto hash = [&](std::size_t size, std::size_t piece) {
        Hasher hasher;
        for (std::size_t i = 0; i < size; i += piece) hasher.add({&bytes[i], std::min(piece, size - i)});
        return hasher.hash();
    };
    std::set<std::uint64_t> halves;
    const auto expect_new = [&](Hash h) { EXPECT_TRUE(halves.insert(h.low).second && halves.insert(h.high).second); };
    for (std::size_t size = 0; size <= bytes.size(); ++size) expect_new(hash(size, size));
    for (std::size_t bit = 0; bit < 8 * bytes.size(); ++bit) {
        bytes[bit / 8] ^= std::byte{1} << bit % 8;
        expect_new(hash(bytes.size(), bytes.size()));
        EXPECT_EQ(hash(bytes.size(), 1 + bit % 130), hash(bytes.size(), bytes.size()));
    }
}

TEST(Hashes, OfRowsAddUpAndKnowTheirPlaces) {
    Random random(1);
    Matrix a = testing::random_matrix(random, 7, 5, 70);
    Hash sum = hash_of_rows(view(a).row_range(3, 7), 3);
    sum += hash_of_rows(view(a).row_range(0, 3));
    EXPECT_EQ(hash_of_matrix(7, 5, sum), hash_of_matrix(a));
    std::ranges::swap_ranges(a.row(0), a.row(1));
    EXPECT_NE(hash_of_rows(view(a)), sum);
    EXPECT_NE(hash_of(Matrix(2, 3)), hash_of(Matrix(3, 2)));
    EXPECT_NE(hash_of(power(3, 99)), hash_of(power(-3, 99)));
}

TEST(Hashes, OfEntriesDependOnEveryPlaceAndValue) {
    std::vector<SparseMatrix::Entry> entries;
    for (std::size_t i = 0; i < 1030; ++i) entries.push_back({i, i, power(3, i % 2 == 0 ? 1 : 99)});  // three batches
    std::set<std::string> seen{hash_of_entries(entries).text()};
    for (const std::size_t k : std::array<std::size_t, 6>{0, 1, 511, 512, 1028, 1029}) {
        ++entries[k].row;
        seen.insert(hash_of_entries(entries).text());
        ++entries[k].col;
        seen.insert(hash_of_entries(entries).text());
        entries[k].value += 1;
        seen.insert(hash_of_entries(entries).text());
    }
    EXPECT_EQ(seen.size(), 19U);
    EXPECT_NE(hash_of_matrix(SparseMatrix(2, 3, {})), hash_of_matrix(SparseMatrix(3, 2, {})));
}

TEST_F(Checkpoints, GiveBackWhatWasSavedLastUnderThatKey) {
    Random random(2);
    const Matrix large = testing::random_matrix(random, 30, 700, 64);  // several buffers, of small and large entries
    Grid<short> grid(3, 40);
    grid(2, 39) = 9;
    {
        Opened run(folder);
        Record record(run.context, sample_kind, large, 5);
        record.save(1);
        record.save(sample_state(), large, grid, grid.view().col_range(38, 40), random);
    }
    Opened run(folder);
    SavedState state{.pairs = {{8, 8}}, .dense = {}, .absent = 1, .sparse = {}, .flags = {}, .text = "old"};
    Matrix matrix;
    Grid<short> whole, block(3, 2);
    Random resumed(0);
    Record record(run.context, sample_kind, large, 5);
    ASSERT_TRUE(record.load(state, matrix, whole, block.view(), resumed));
    EXPECT_TRUE(state == sample_state() && matrix == large && whole(2, 39) == 9 && block(2, 1) == 9);
    EXPECT_EQ(resumed.next(), random.next());

    EXPECT_FALSE(Record(run.context, sample_kind, large, 6).load(state));
    EXPECT_FALSE(Record(run.context, {sample_kind.name, 2}, large, 5).load(state));
    EXPECT_THROW(record.load(state), InputError);
    EXPECT_THROW(record.load(state, matrix, whole, block.view(), resumed, resumed), InputError);
    run.options.max_memory = 1000;
    EXPECT_THROW(record.load(state, matrix = Matrix()), ResourceError);
    record.discard();
    EXPECT_FALSE(record.load(state));
    EXPECT_EQ(files().size(), 2);
}

TEST_F(Checkpoints, OfFormatOneAreRead) {
    fs::copy(SMITH_SOURCE_DIR "/tests/runtime/checkpoint-1", folder);
    Opened run(folder);
    SavedState state;
    ASSERT_TRUE(Record(run.context, sample_kind, sample_state()).load(state));
    EXPECT_TRUE(state == sample_state());
}

TEST_F(Checkpoints, RefuseEveryTruncationAndEveryChangedByte) {
    const fs::path path = save_sample();
    const std::string sound = files().at(path);
    for (std::size_t i = 0; i < sound.size(); ++i) {
        put(path, sound.substr(0, i));
        expect_refusal(path, "damaged");
        std::string changed = sound;
        changed[i] = static_cast<char>(changed[i] ^ 2);
        put(path, changed);
        expect_refusal(path, i / 8 == 1 ? "this release reads format 1" : "damaged");
    }
    put(path, sound + '\0');
    expect_refusal(path, "damaged");
    put(path, sound);
    const fs::path copy = folder / ("other-" + Hash{1, 2}.text() + ".ckpt");
    put(copy, sound);
    expect_refusal(copy, "another record");
}

TEST_F(Checkpoints, UseNothingOfARecordThatIsDamagedLater) {
    const fs::path path = save_sample();
    Opened run(folder);
    std::string bytes = files().at(path);
    ++bytes.back();
    put(path, bytes);
    EXPECT_THROW(Record(run.context, sample_kind, 1).load([](Archive&) { ADD_FAILURE(); }), InputError);
}

TEST_F(Checkpoints, ClearTheirOwnLeftoversAlone) {
    const fs::path leftover = save_sample().string() + ".part";
    for (const char* name : {"notes.txt", "model.ckpt", "download.part", "model.ckpt.part"}) put(folder / name, "mine");
    const auto before = files();
    put(leftover, "half");
    expect_refusal(folder / "job-", "another job", "other");
    const Opened run(folder);
    EXPECT_EQ(files(), before);
}

TEST_F(Checkpoints, AreLockedUntilTheirProcessEnds) {
    {
        const Opened run(folder);
        expect_refusal(folder, "in use");
    }
    testing::in_child([&] {
        const Opened run(folder);
        _exit(0);
    });
    EXPECT_NO_THROW(Opened{folder});
}

TEST_F(Checkpoints, SurviveAFailedOrInterruptedSave) {
    (void)save_sample();
    const auto before = files();
    const std::vector<double> large(100000);
    testing::in_child([&] {
        (void)std::signal(SIGXFSZ, SIG_IGN);
        const rlimit limit{300000, 300000};
        setrlimit(RLIMIT_FSIZE, &limit);
        Opened run(folder);
        EXPECT_THROW(Record(run.context, sample_kind, 1).save(large), ResourceError);
    });
    EXPECT_EQ(files(), before);
    Opened run(folder);
    run.options.should_stop = [] { return true; };
    EXPECT_THROW(Record(run.context, sample_kind, 1).save(large), Interrupted);
    EXPECT_EQ(files(), before);
    EXPECT_THROW(Opened(folder / "smith.lock" / "below"), ResourceError);
    EXPECT_THROW(Opened(folder, "job", -1), InputError);
}

TEST_F(Checkpoints, KeepLongStepsAndNoShortOnes) {
    using Seconds = RecordFolder::Seconds;
    Opened run(folder, "job", 1e6);
    for (int step = 0; step < 100; ++step) {
        Record record(run.context, sample_kind, step);
        EXPECT_FALSE(record.is_due() || record.finish(step));
    }
    const RecordFolder& records = RecordFolder::of(run.checkpoint);
    EXPECT_TRUE(records.is_worth_saving(Seconds(2e5), true));
    EXPECT_FALSE(records.is_worth_saving(Seconds(2e5), false));
    EXPECT_TRUE(records.is_worth_saving(Seconds(1e6), false));
}

TEST_F(Checkpoints, AreLeftAloneInParallelLoops) {
    (void)save_sample();
    const auto before = files();
    Opened run(folder);
    Record outer(run.context, sample_kind, 1);
    EXPECT_TRUE(outer.is_due());
    testing::on_every_thread(run.context, [&] {
        Record inner(run.context, sample_kind, 1);
        int value = 0;
        for (Record* record : {&outer, &inner}) {
            EXPECT_FALSE(record->load(value) || record->is_due() || record->finish(value));
            record->save(value);
            record->discard();
        }
    });
    EXPECT_EQ(files(), before);
}

}  // namespace
}  // namespace smith::detail
