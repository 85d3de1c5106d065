#include <gtest/gtest.h>

#include "arith/divided.hpp"
#include "arith/entries.hpp"
#include "base/fmpz.hpp"
#include "cluster/together.hpp"
#include "runtime/checkpoint/archive.hpp"
#include "smith/smith.hpp"
#include "support/matrices.hpp"
#include "support/ranks.hpp"
#include "system/processors.hpp"

namespace smith::testing {
namespace {

using namespace detail;

TEST(Message, IntegersOfEveryLengthArriveWhole) {
    std::vector<Integer> values{0};
    for (const std::size_t bits : {1, 61, 62, 63, 64, 65, 128, 1000}) {
        for (const int offset : {-1, 0})
            values.insert(values.end(), {power(2, bits) + offset, -power(2, bits) - offset});
    }
    Message message;
    message.put("x", 1);
    message.put(values.data(), values.size());
    Received received(message.bytes().subspan(1));
    std::vector<Integer> copies(values.size(), power(3, 100));
    received.take(copies.data(), copies.size());
    EXPECT_EQ(copies, values);
    EXPECT_THROW(received.take(copies.data(), 1), Error);
}

TEST(Division, BlocksAndProductsAreThoseOfTheWhole) {
    Random random(0);
    // Long enough rows for the transfers to go in parts.
    const Matrix a = random_matrix(random, 70, 16000, 9);
    const Matrix thin = random_matrix(random, 3, 70, 90);
    const Indices rows{69, 0, 33, 34, 35, 16};
    const Indices cols{5, 6, 7, 15999, 1, 0};
    for (const std::size_t count : {2, 7}) {
        on_ranks(count, [&](Transport& transport) {
            run_together(transport, {}, [&](const Options& options) {
                Context context(options);
                const Divided divided = Divided(a).dealt(context);
                EXPECT_LE(divided.own().rows(), 70 / count + 16);
                EXPECT_TRUE(divided.undivided(context).own() == a);
                EXPECT_TRUE(divided.transposed(context).undivided(context).own() == a.transposed());
                EXPECT_EQ(divided.block(rows, cols, context), submatrix(a, rows, cols));
                EXPECT_TRUE(times_divided(thin, divided, context) == thin * a);
                EXPECT_EQ(divided.part(rows, cols, context).nonzeros(context), SparseMatrix(submatrix(a, rows, cols)));
            });
        });
    }
}

TEST(Division, ANarrowMatrixStandsForItsIntegers) {
    Random random(1);
    const Matrix a = times(random_matrix(random, 70, 45, 13), 6);
    const Matrix left = random_matrix(random, 3, 70, 90);
    const Matrix right = random_matrix(random, 45, 300, 70);
    const Indices rows{69, 0, 33, 34, 35, 16};
    const Indices cols{5, 6, 7, 44, 1, 0};
    const auto check = [&]<class Word>(Grid<Word> words, const Options& options) {
        Context context(options);
        for (std::size_t i = 0; i < a.rows(); ++i) set_entries(words.row(i), a.row(i).data(), a.cols());
        const Divided narrow = Divided(std::move(words), Division(a.rows())).dealt(context);
        const auto whole = [&](const Divided& x) { return x.undivided(context).widened(context).own(); };
        EXPECT_TRUE(narrow.is_narrow() && whole(narrow) == a && narrow.hash() == hash_of_matrix(a));
        EXPECT_TRUE(whole(narrow.transposed(context)) == a.transposed());
        EXPECT_EQ(narrow.block(rows, cols, context, Layout::transposed), submatrix(a, rows, cols).transposed());
        EXPECT_EQ(narrow.part(rows, cols, context).nonzeros(context), SparseMatrix(submatrix(a, rows, cols)));
        EXPECT_TRUE(times_divided(left, narrow, context) == left * a &&
                    divided_times(narrow, right, context) == a * right);
        EXPECT_EQ(narrow.bits(context), max_bit_length(a.entries()));
        EXPECT_TRUE(narrow.content(context) == 6 && times(whole(narrow.over(6, context)), 6) == a);
    };
    for (const std::size_t count : {1, 3}) {
        on_ranks(count, [&](Transport& transport) {
            run_together(transport, {}, [&](const Options& options) {
                check(Grid<std::int16_t>(70, 45), options);
                check(Grid<std::int32_t>(70, 45), options);
            });
        });
    }
}

TEST(Ranks, NoTransferPassesTheLimitOfTheTransport) {
    const auto text = [](std::size_t from, std::size_t to, std::size_t scale) {
        std::string bytes((from + 2 * to) % 4 * scale, '\0');
        for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<char>(i * 7 + from + 3 * to);
        return bytes;
    };
    const auto message_of = [](const std::string& bytes) {
        Message message;
        message.put(bytes.data(), bytes.size());
        return message;
    };
    const auto text_of = [](const Received& part) {
        return std::string(reinterpret_cast<const char*>(part.rest().data()), part.rest().size());
    };
    const auto body = [&](Transport& transport) {
        Ranks ranks(transport);
        // The second size fits the buffer that the first has left, and still passes the limit.
        for (const std::size_t scale : {32, 35, 1000, 0}) {
            const std::vector<Received> gathered = ranks.gather(message_of(text(ranks.index(), 0, scale)));
            for (std::size_t r = 0; r < 3; ++r) EXPECT_EQ(text_of(gathered[r]), text(r, 0, scale));
            std::vector<Message> messages;
            for (std::size_t r = 0; r < 3; ++r) messages.push_back(message_of(text(ranks.index(), r, scale)));
            const std::vector<Received> exchanged = ranks.exchange(std::move(messages));
            for (std::size_t r = 0; r < 3; ++r) EXPECT_EQ(text_of(exchanged[r]), text(r, ranks.index(), scale));
            std::string shared = ranks.is_first() ? text(3, 0, scale) : std::string(3 * scale, ' ');
            ranks.broadcast(std::as_writable_bytes(std::span(shared)));
            EXPECT_EQ(shared, text(3, 0, scale));
        }
    };
    on_ranks(3, body, nullptr, 100);
}

TEST(Ranks, DivideTheirOwnProcessorsAndQuota) {
    const std::vector<ProcessorClaim> bound{{{0, 1, 2, 3, 4, 5}}, {{6, 7}}};
    EXPECT_EQ(fair_share(bound[0], bound), 6);
    EXPECT_EQ(fair_share(bound[1], bound), 2);
    const std::vector<ProcessorClaim> sharing(3, {{8, 9, 10, 11, 12, 13}});
    EXPECT_EQ(fair_share(sharing[0], sharing), 2);
    const std::vector<ProcessorClaim> rationed(2, {{0, 1, 2, 3, 4, 5, 6, 7}, 3});
    EXPECT_EQ(fair_share(rationed[0], rationed), 1);
}

template <class Thrown>
void expect_everywhere(const std::string& message, const std::function<void(const Options&)>& body,
                       Options (*options)(std::size_t) = nullptr) {
    on_ranks(3, [&](Transport& transport) {
        try {
            run_together(transport, options != nullptr ? options(transport.index()) : Options(), body);
            ADD_FAILURE() << "nothing was thrown";
        } catch (const Thrown& error) {
            EXPECT_NE(std::string(error.what()).find(message), std::string::npos) << error.what();
        }
    });
}

template <class Thrown>
void expect_passed_on(const Thrown& thrown) {
    const Matrix a = vandermonde_matrix(101);
    for (const bool is_last : {false, true}) {
        expect_everywhere<Thrown>(thrown.what(), [&](const Options& options) {
            if (is_last) smith_form(a, options);
            if (options.ranks->index() == 1) throw thrown;
            if (!is_last) smith_form(a, options);
        });
    }
}

TEST(Ranks, AFailureOfOneReachesAll) {
    expect_passed_on(InputError("line 3"));
    expect_passed_on(SingularMatrix("singular"));
    expect_passed_on(ResourceError("2 GB"));
    expect_passed_on(Interrupted());
    expect_passed_on(std::bad_alloc());
}

TEST(Ranks, AFailureEndsLongWorkWithoutTransfers) {
    expect_everywhere<InputError>("stop", [](const Options& options) {
        if (options.ranks->index() == 2) throw InputError("stop");
        // Rank 2 is about to send its alarm.
        for (Context context(options);;) context.poll();
    });
}

TEST(Ranks, TheLowestOfSeveralFailuresCounts) {
    expect_everywhere<InputError>("1", [](const Options& options) {
        if (!options.ranks->is_first()) throw InputError(std::to_string(options.ranks->index()));
    });
}

TEST(Ranks, DifferencesAreRefused) {
    const auto nothing = [](const Options&) {};
    expect_everywhere<InputError>("rank 0 has the seed 0, but rank 2 has 1", nothing,
                                  [](std::size_t r) { return Options{.seed = r / 2}; });
    expect_everywhere<Error>("different steps", [](const Options& options) {
        if (options.ranks->is_first()) options.ranks->from_first(1);
    });
    expect_everywhere<Error>("the same input", [](const Options& options) {
        Matrix a = vandermonde_matrix(101);
        a(0, 0) = options.ranks->index();
        smith_form(a, options);
    });
    expect_everywhere<Error>("different steps", [](const Options& options) {
        Division(1, options.ranks).require_same(std::vector<Integer>{options.ranks->index() / 2});
    });
}

TEST(Ranks, AllTakeTheLeastLimit) {
    const Matrix a = vandermonde_matrix(211);
    expect_everywhere<ResourceError>(
        "the limit is 100 kB", [&](const Options& options) { smith_form(a, options); },
        [](std::size_t r) { return Options{.max_memory = r == 1 ? 100'000U : 0}; });
}

}  // namespace
}  // namespace smith::testing
