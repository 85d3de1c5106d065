#include <gtest/gtest.h>

#include "drivers/invariants.hpp"
#include "smith/error.hpp"
#include "support/settings.hpp"
#include "support/sparse.hpp"

namespace smith::detail {

TEST(Ledger, AddsUpWhatIsHeld) {
    const Options options{.max_memory = 1'000'000};
    const Context context(options);
    Reservation first = context.reserve(400e3, "the first");
    {
        const std::vector<Reservation> copies(1, first);
        EXPECT_EQ(context.held_bytes(), 800e3);
        try {
            context.require_memory(400e3, "the third");
            FAIL();
        } catch (const ResourceError& error) {
            EXPECT_STREQ(error.what(), "the third needs 1.2 MB of memory, but the limit is 1 MB");
        }
    }
    EXPECT_TRUE(context.fits(600e3) && !context.fits(601e3));
    const Reservation moved = std::move(first);
    first = context.hold(5e6);
    EXPECT_EQ(context.held_bytes(), 5.4e6);
    first.resize(0);
    EXPECT_EQ(context.held_bytes(), 400e3);
}

TEST(Ledger, IsEmptyAfterAnAnswerOrARefusal) {
    Random random(1);
    const Matrix dense = testing::planted_matrix(random, 90, 80, std::vector<Integer>(70, 6));
    const SparseMatrix sparse = testing::grid_laplacian(30);
    for (const Input& a : {Input(dense), Input(sparse)}) {
        std::size_t refusals = 0;
        for (std::size_t limit = 50'000; limit < 100'000'000; limit *= 2) {
            testing::Setting setting;
            setting.options.max_memory = limit;
            try {
                EXPECT_GE(compute_smith_form(a, setting.context).rank, 70U);
            } catch (const ResourceError&) {
                ++refusals;
            }
            EXPECT_EQ(setting.context.held_bytes(), 0);
        }
        EXPECT_TRUE(refusals > 0 && refusals < 9) << refusals;
    }
}

}  // namespace smith::detail
