// The requests on sandpiles that no other language makes.
#include <gtest/gtest.h>

#include "operations/request.hpp"

namespace smith::detail {
namespace {

template <class Value>
Value part_named(const Reply& reply, std::string_view name) {
    return std::get<Value>(std::ranges::find(reply.parts, name, &Reply::Part::name)->value);
}

TEST(Requests, ChipsGoByTheNamesOfAText) {
    const Matrix chips{{1, -1, 0}, {7, -6, -1}}, modulus{{13}};
    const std::vector<MatrixView> inputs{chips, modulus};
    const Reply reply = Request("sandpile classes modulus: a b 6\nb c 1\nc a 1", inputs, {}).run();
    EXPECT_EQ(part_named<std::string>(reply, "names"), "a\nb\nc\n");
    EXPECT_EQ(part_named<std::vector<Integer>>(reply, "torsion"), std::vector<Integer>{13});
    const Matrix classes = to_dense(part_named<AnyMatrix>(reply, "classes"));
    EXPECT_TRUE(classes(0, 0) != 0 && classes(1, 0) == 0);
    EXPECT_EQ(to_dense(part_named<AnyMatrix>(reply, "conserved")), (Matrix{{1, 1, 1}}));
    EXPECT_THROW(Request("sandpile generators: Bw\nC~", {}, {}).run(), InputError);
}

}  // namespace
}  // namespace smith::detail
