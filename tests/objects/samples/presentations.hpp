// Files of presentations, with what they must give. They also seed the fuzzer.
#pragma once

#include "objects/samples/sample.hpp"

namespace smith::testing {

// clang-format off
inline const std::vector<ObjectSample> presentation_files{
    {"< a, b | a^2, (a*b)^3 = b, [a, b] >", "Z/4"}, {"<a,b|a^4,b^2,abab^-1>", "(Z/2)^2"}, {"<a, b : ab^2, a^3>", "Z/6"},
    {"<s, t | (st)^2 = s^3 = t^5>", "0"}, {"<a, b | a^2 = b^4 = 1>", "Z/2 + Z/4"}, {"<a, b | a^2 = b^4>", "Z + Z/2"},
    {"<a>\n< | >\n<a, b | >; <a | a^0, e>", "Z; 0; Z^2; Z"}, {"\u27E8a, b \u2223 a\u2074, b\u207B\u00B9\u00B2\u27E9", "Z/4 + Z/12"},
    {"$\\langle x_{1}, x_2 \\mid x_1^{4} = x\u2082^{\u22126} = 1 \\rangle$.", "Z/2 + Z/12"},
    {"\\pi_1(K) = \\left\\langle \\sigma_1,\\sigma_2 \\,\\middle|\\, \\sigma_1\\sigma_2\\sigma_1 = \\sigma_2\\cdot\\sigma_1\\sigma_2 \\right\\rangle", "Z"},
    {"G<a,b> := Group<a,b | a^2, b^(-3), (a,b)>;", "Z/6"}, {"Finitely presented group < x0, x1 | x0**2, x1^x0 >", "Z/2"},
    {"<f1, f2 | (f1^-1*f2^-1*f1*f2)^2, f2^-1*f1*f2>", "Z"}, {"<a, b | Comm(a, b^2), a^-b*a^4, [ab]^2/b^7>", "Z/15"},
    {"<x1, x11 | x1x11^2, x11x1^5>", "Z/9"}, {"<a, b | aaBBB, abAB>", "Z"}, {"<a, A | aaAA>", "Z + Z/2"}, {"<e | e^3>", "Z/3"},
    {"<a | ((a^1000000000000)^-1000000000000)^{10^{6}}>", "Z/1000000000000000000000000000000"}, {"<a | a^{2*3 - 2^4}>", "Z/10"},
    {"<a, b, ab | a*b = ab, ab^2>", "Z + Z/2"}, {"a, b | a^2,\n b^3", "Z/6"}, {"<a, a' | a'a^2a'>", "Z + Z/2"},
    {"<x, y | 6x \u2013 4y = 0, 2(x + y)>", "Z/2 + Z/10"}, {"6x + 4y = 0", "Z + Z/2"},
    {"7x + 5y + 2z = 0\n3x + 3y = 0; 13x + 11y + 2z = 0.", "Z + Z/6"}, {"2*a = 4 b = c*8, 2^3 a", "Z/2 + Z/4 + Z/32"},
    {"\\begin{cases} 2e_1 &= 0 \\\\ -3 e2 + e1 &= -(e1 - 0) \\end{cases}", "Z/6"}, {"2x +\n 2y # one\n-4y", "Z/2 + Z/4"},
    {"< {a, b} | {a^4, b^6} >", "Z/2 + Z/12"}, {"\\langle a \\mid \\{a^4, a^6\\} \\rangle", "Z/2"}, {"x, y, z\n2x = 0\n3y", "Z + Z/6"},
    {"F := FreeGroup(\"a\", \"b\");; b := F.1;; a := F.2;;\nrels := [ b^2, One(F), Comm(a, b) ];\nG := F /\n rels;\nH := F / [ F.2^3, b ];", "Z + Z/2; Z/3"},
    {"gap> F := FreeGroup(2);\n<free group on the generators [ f1, f2 ]>\ngap> AssignGeneratorVariables(F);\n#I  Assigned the global variables [ f1, f2 ]\n"
     "gap> G := F/[f1^2,\n> f2^3];\n<fp group on the generators [ f1, f2 ]>\ngap> AbelianInvariants(G);\n[ 2, 3 ]\ngap> ", "Z/6"},
    {"gap> G := Made(3);\n<fp group of size 4 on the generators \n[ a, b ]>\ngap> RelatorsOfFpGroup(G);\n[ a^4, <identity ...>, b ]", "Z/4"},
    {"generators = [ a, b ]\nrelators = [\n a^2,\n <identity ...> ]", "Z + Z/2"}, {"FreeGroup(3)", "Z^3"}, {"<x1 | x\\\n1^1\\\n2>", "Z/12"},
    {"F := FreeGroup(\"a\",\"b\");; G := F / ParseRelators(F, \"a^2=b^3=(ab)^5,aB\");", "0"},
    {"F = FreeGroup(2)\nG = F / (F([1, 1, -2]), F.1^4, F.one())", "Z/8"}, {"F = FreeGroup('x, y')\np, q = F.gens()\nF.quotient([p**2, q^2])", "(Z/2)^2"},
    {"sage: G = groups.presentation.Cyclic(3)\nsage: G\nFinitely presented group < a | a^3 >", "Z/3"},
    {"from sympy.combinatorics.free_groups import free_group\nF, a, b = free_group('a b')\nG = FpGroup(F, [a**-3])", "Z + Z/3"},
    {"> F<a,b> := FreeGroup(2);\n> G<x,y> := quo< F | a^2 = b^3,\n>   (a, b), a^4 = Id(F) >;", "Z/12"}, {"F := FreeGroup(1); G := quo<F | [F.1^4, F.1^6]>;", "Z/2"},
    {"Finitely presented group G on 3 generators\nRelations\n    a^2 = Id(G)\n    a * b^3 *\n    a = Id(G)\nFinitely presented group on 1 generator\nRelations\n  $.1^5 = Id($)", "Z + Z/6; Z/5"},
    {"Generators:\n   a,b\nRelators:\n   aabAB\n   bbb\n", "Z/3"}, {">>> M.fundamental_group()\nGenerators:\n   \nRelators:\n", "0"},
    {"CallFuncList(function() local F, a, b; F := FreeGroup(\"a\", \"b\"); a := F.1; b := F.2;   return F/[a*a*b^-1*a*b]; end,[])", "Z + Z/3"},
};

inline const std::vector<ObjectSample> presentation_refusals{
    {"<a, b, ab | ab^2>", "'ab' is ambiguous: it may be 'ab' or 'a*b'"}, {"<a, ab, ba | aba>", "'ab*a' or 'a*ba'"},
    {"<a | a^2^3>", "'(a^2)^3' or 'a^(2^3)'"}, {"<a, b, c | a^bc>", "'(a^b)c' or 'a^(bc)'"}, {"<a, b, c | a/bc>", "'a/(bc)'"},
    {"<a, b | a^2\nb^2>", "line 2: the line may start"}, {"<a | a^n>", "'n' is not a generator"}, {"<a, b | a2b>", "'a2b'"},
    {"<x1, ..., xn | >", "leaves out"}, {"<a, a | >", "twice"}, {"<a | (a>", "')'"}, {"<a | a^2", "cut off"}, {"<a | a,, a>", "generator"},
    {"<a | a^{9^{9^{9}}}>", "digits"}, {"<a | a^{2^{-1}}>", "negative power"}, {"<a | a> / <b>", "new line"}, {"2x = 0\n<a | a>", "line 1"},
    {"F(a, b)/<a, b>", "a presentation"},
    {"x + y = 1", "constant"}, {"x^2 + y", "not linear"}, {"x*y = 0", "not linear"}, {"1.5x", "integer"}, {"x/2 = y", "integer"},
    {"<x | 2y>", "'y' is not a generator"}, {"2x = 0 (mod 5)", "line 1"}, {"2x + ", "cut off"}, {"x @ y", "no meaning"},
    {"<a, b | a^2, {a, b}>", "comma in braces"}, {"<a, b | [a^2, b^3, (ab)^2]>", "list of relations"}, {"aab\nabAB", "names alone"},
    {"Monoid<a | a^2>", "'Monoid'"}, {"H := sub<G | G>", "'sub'"}, {"Z x <a | a^2>", "'Z x'"}, {"generators: x\n2y", "'y' is not a generator"},
    {"F := FreeGroup(\"a\"); G := F / [a^2]; H := DerivedSubgroup(G);", "DerivedSubgroup"}, {"F := FreeGroup(\"a\"); r := [a^2];", "never used"},
    {"F := FreeGroup(\"a\", \"b\"); G := F / [ab];", "'ab' is not a generator"}, {"F := FreeGroup(\"a\"); G := F / [[a, a^2]];", "a generator"},
    {"F := FreeGroup(\"a\"); r := [a]; a := a^2; G := F / r;", "'a := a^2'"}, {"F.<a, b> = FreeGroup(3)", "not understood"}, {"F = FreeGroup(1)\nF / [F([2])]", "the generator 2"},
    {"F := FreeGroup(2000000000);", "out of range"}, {"Finitely presented group G on 1 generator\nRelations\n a = b", "2 generators"},
    {"<a | a^{10^{10000001}}>", "digits"},
};

inline const std::vector<ObjectSample> presentation_notes{
    {"<a | aA>", "'a*a^-1'"}, {"xy = x + y", "'x*y'"}, {"x + y\n- z = 0", "new relation"}, {"R1 = 2x\nR2 = x + 3y", "name of a relation"},
    {"x, y\n2z = 0", "as relations"}, {"<a, b | [a^2, b^3]>", "commutator"}, {"\u00E9 = 2e\u0301", "accents"},
};
// clang-format on

}  // namespace smith::testing
