#include "core/parallel.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "smith/error.hpp"

namespace smith::detail {

TEST(Parallel, VisitsEachIndexOnce) {
    for (const int threads : {1, 2, 5}) {
        for (const double nanoseconds : {1.0, 1e3, 1e7}) {
            Options options;
            options.threads = threads;
            Context context(options);
            std::vector<int> visits(101);
            parallel_for(context, visits.size(), nanoseconds, [&](std::size_t i) { ++visits[i]; });
            EXPECT_EQ(visits, std::vector<int>(101, 1));
        }
    }
}

TEST(Parallel, PassesOnExceptionsAndInterrupts) {
    Options options;
    options.threads = 2;
    Context quiet(options);
    const auto fail_late = [](std::size_t i) {
        if (i == 9) throw InputError("late");
    };
    EXPECT_THROW(parallel_for(quiet, 10, 1e6, fail_late), InputError);

    options.should_stop = [] { return true; };
    Context watched(options);
    EXPECT_THROW(parallel_for(watched, 10, 1e6, [](std::size_t) {}), Interrupted);
}

}  // namespace smith::detail
