#include "smith/integer.hpp"

#include <gtest/gtest.h>

#include <limits>

#include "base/fmpz.hpp"
#include "smith/error.hpp"

namespace smith::detail {

TEST(Integer, HoldsEveryMachineInteger) {
    for (const std::int64_t x : {std::int64_t{0}, (std::int64_t{1} << 62) - 1, std::int64_t{1} << 62,
                                 -(std::int64_t{1} << 62), std::numeric_limits<std::int64_t>::min()}) {
        EXPECT_EQ(Integer(x).to_int64(), x);
        EXPECT_EQ(Integer(x), Integer(std::to_string(x)));
        EXPECT_EQ(Integer(x).to_string(), std::to_string(x));
    }
    EXPECT_EQ(Integer(UINT64_MAX).to_string(), "18446744073709551615");
    EXPECT_FALSE(Integer(UINT64_MAX).to_int64());
}

TEST(Integer, RefusesWhatIsNotDecimal) {
    for (const char* text : {"", "-", "1 2", "0x10", "1.0", "+-1"}) EXPECT_THROW(Integer{text}, InputError) << text;
}

TEST(Integer, DividesLikeInt) {
    EXPECT_EQ(Integer(-7) / 2, -3);
    EXPECT_EQ(Integer(-7) % 2, -1);
    EXPECT_THROW(Integer(1) % 0, InputError);
}

TEST(Integer, OrdersSmallAndLargeValues) {
    const Integer large = power(2, 100);
    EXPECT_LT(-large, -1);
    EXPECT_LT(1, large);
    EXPECT_EQ(large + 1 - large, 1);
}

TEST(Integer, CoprimePartRemovesWholePrimePowers) { EXPECT_EQ(coprime_part(power(6, 70) * 35, 10), power(3, 70) * 7); }

}  // namespace smith::detail
