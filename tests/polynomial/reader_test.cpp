#include <sstream>

#include "io/polynomial_samples.hpp"
#include "polynomial/planted.hpp"
#include "smith/error.hpp"

namespace smith::testing {
namespace {

template <class Read>
std::string refusal_of(const Read& read) {
    try {
        read();
    } catch (const InputError& error) {
        return error.what();
    }
    return "no refusal";
}

TEST(PolynomialReader, ReadsWhatProgramsPrint) {
    const Polynomial x = Polynomial::monomial(1);
    const PolynomialMatrix expected{{Polynomial::from_coefficients({3, -1, 6}, 3), -x, 0},
                                    {x - 1, Polynomial::from_coefficients({-1}, 2), Polynomial::monomial(10)}};
    for (const char* text : polynomial_samples) {
        EXPECT_EQ(refusal_of([&] { EXPECT_TRUE(parse_matrix(text, ring_over(0)) == expected) << text; }), "no refusal")
            << text;
    }
    for (const char* text : laurent_samples) {
        const PolynomialMatrix a = parse_matrix(text, PolynomialRing("Q[t,1/t]"));
        EXPECT_TRUE(a.rows() == 2 && a(0, 0) == Polynomial::monomial(-1) + 2 && a(0, 1) == 1 - x) << text;
        EXPECT_EQ(a(1, 0).lowest_power(), -2) << text;
    }
    const PolynomialMatrix residues{{2 * x * x + 2 * x + 1, 6 * x}, {x + 6, 3}};
    EXPECT_TRUE(parse_matrix(residue_sample, ring_over(7)) == residues);
    EXPECT_TRUE(parse_matrix("[2*x^2 - x/3 + 1, -x; x - 1, -1/2]", ring_over(7)) == residues);
    EXPECT_TRUE(parse_matrix("Mat(x)", ring_over(0)) == PolynomialMatrix{{x}});
    EXPECT_TRUE(parse_matrix("A = [[1]]\nB = [[x]]", ring_over(0), {.pick = "B"}) == PolynomialMatrix{{x}});
    EXPECT_TRUE(parse_matrix("1 2 M\n1 2 -1\n0 0 0\n", ring_over(7)) == (PolynomialMatrix{{0, 6}}));
    EXPECT_EQ(parse_matrix("(x+1)^65536", ring_over(2))(0, 0), Polynomial::monomial(65536) + 1);
}

TEST(PolynomialReader, NamesThePlaceAndTheCause) {
    for (const PolynomialRefusal& refusal : polynomial_refusals) {
        const std::string message = refusal_of([&] { parse_matrix(refusal.text, PolynomialRing(refusal.ring)); });
        EXPECT_NE(message.find(refusal.message), std::string::npos) << refusal.text << ": " << message;
    }
}

TEST(PolynomialReader, ReadsWhatIsWritten) {
    const PolynomialRing ring("Q[z1,1/z1]");
    detail::Random random(1);
    for (const std::string_view name : format_names()) {
        const Format format = format_from_name(name);
        if (!is_writable(format) || format == Format::mtx || format == Format::sms) continue;
        for (std::size_t shape = 0; shape < 9; ++shape) {
            PolynomialMatrix a(1 + shape / 3, 1 + shape % 3);
            for (Polynomial& f : a.entries())
                f = random_element(detail::PolynomialDomain(ring), random.below(4), random);
            std::ostringstream text;
            write_matrix(text, a, ring, format);
            EXPECT_TRUE(parse_matrix(text.str(), ring, {format}) == a && parse_matrix(text.str(), ring) == a)
                << text.str();
        }
        std::ostringstream empty;
        write_matrix(empty, PolynomialMatrix(), ring, format);
        EXPECT_TRUE(format == Format::csv || parse_matrix(empty.str(), ring) == PolynomialMatrix()) << empty.str();
    }
}

TEST(PolynomialReader, NeverTakesAPolynomialForALabel) {
    for (const char* text : polynomial_samples)
        EXPECT_NE(refusal_of([&] { parse_matrix(text); }).find("--over 'Q[x]'"), std::string::npos) << text;
    for (const char* text :
         {"x-1 2\nx+1 3", "x^2,1\n2*x,3", "1,x^2\n2,x^3", "x + 1,2\nx - 1,3", "x,x^2\n1,2", "x 1\nx 2", "x,1",
          "x 1\n0 x", "x,x\n1,2", "[[x, 1], [0, x]]", "2x 1\n3x 2", "-x 1\nx 2", "x 1\nx 2\nx^2 3"}) {
        EXPECT_NE(refusal_of([&] { parse_matrix(text); }).find("--over 'Q[x]'"), std::string::npos) << text;
    }
    for (const char* text :
         {"x 1 -2\ny 3 4", "x,y\n1,-2\n3,4", "a-1 1 -2\na-2 3 4", "# x^2 + 1\nname,value\n1,-2\n3,4"})
        EXPECT_TRUE(parse_matrix(text) == AnyMatrix(Matrix{{1, -2}, {3, 4}})) << text;
}

}  // namespace
}  // namespace smith::testing
