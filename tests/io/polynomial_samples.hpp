// Matrices of polynomials as programs print them, for the tests and the fuzzer. Those of PARI 2.15, Singular 4.3,
// Macaulay2 1.21, SymPy 1.14 and Sage are their own output; those of Magma and Mathematica are typed.
#pragma once

namespace smith::testing {

inline constexpr const char* polynomial_samples[]{
    "2 3\n2*x^2-1/3*x+1 -x 0\nx-1 -1/2 x^10\n",
    // PARI, and then Sage and Magma
    "\n[2*x^2 - 1/3*x + 1   -x    0]\n\n[            x - 1 -1/2 x^10]\n\n",
    "[2*x^2 - 1/3*x + 1, -x, 0; x - 1, -1/2, x^10]\n",
    ("[2*x^2 - 1/3*x + 1                -x                 0]\n[            x - 1              -1/2              "
     "x^10]\n"),
    "[(2*x^2 - 1/3*x + 1, -x, 0), (x - 1, -1/2, x^10)]\n",
    "A := Matrix(P, 2, 3, [2*x^2 - 1/3*x + 1, -x, 0, x - 1, -1/2, x^10]);\n",
    // Singular
    "2x2-1/3x+1,-x,  0, \nx-1,       -1/2,x10\n",
    "2*x^2-1/3*x+1,-x,  0,  \nx-1,          -1/2,x^10\n",
    "A[1,1]=2x2-1/3x+1\nA[1,2]=-x\nA[1,3]=0\nA[2,1]=x-1\nA[2,2]=-1/2\nA[2,3]=x10\n",
    "matrix A[2][3]=2*x^2-x/3+1,-x,0,x-1,-1/2,x^10;\n",
    // Macaulay2
    "| 2x2-1/3x+1 -x   0   |\n| x-1        -1/2 x10 |\n",
    "o2 = | 2x2-1/3x+1 -x   0   |\n     | x-1        -1/2 x10 |\n\n             2       3\no2 : Matrix R  <--- R\n",
    "{-2}  | 2x2-1/3x+1 -x   0   |\n{-1}  | x-1        -1/2 x10 |\n",
    "matrix {{2*x^2-(1/3)*x+1, -x, 0}, {x-1, -1/2, x^10}}\n",
    "map(R^2,R^{{-2}, {-1}, {-10}},{{2*x^2-(1/3)*x+1, -x, 0}, {x-1, -1/2, x^10}})\n",
    // SymPy
    "Matrix([[2*x**2 - x/3 + 1, -x, 0], [x - 1, -1/2, x**10]])\n",
    "Matrix([\n[2*x**2 - x/3 + 1,   -x,     0],\n[           x - 1, -1/2, x**10]])\n",
    "[[2*x**2 - x/3 + 1, -x, 0], [x - 1, -1/2, x**10]]\n",
    // Mathematica, JSON, sheets, and people
    "{{1 - x/3 + 2 x^2, -x, 0}, {-1 + x, -(1/2), x^10}}",
    "[[\"2*x^2 - 1/3*x + 1\", \"-x\", 0],\n [\"x - 1\", \"-1/2\", \"x^10\"]]\n",
    "\xEF\xBB\xBF\"2x**2 - x/3 + 1\",\xE2\x88\x92x,0.0\r\nx - 1,-1/2,x^10\r\n",
    "2x^2 - x/3 + 1;-x;0\nx - 1;-1/2;x^10\n",
    "# a comment\n2x^2 - x/3 + 1\t-x\t0\nx - 1\t- 1/2\t(x^2)^5\n",
    "(6x^2 - x + 3)/3  -x  (x+1)(x-1) - x^2 + 1\n-(1 - x)  -2^-1  x^{10}\n",
    "[2*x^2 - x/3 + 1 -x 0; x - 1 -1/2 x^10]",
};

/// The first two are PARI's, and then come Macaulay2's, SymPy's and Sage's.
inline constexpr const char* laurent_samples[]{
    "[      (2*t + 1)/t -t + 1]\n\n[(t^2 - 1)/(3*t^2) -1/t^2]\n",
    "[(2*t + 1)/t, -t + 1; (t^2 - 1)/(3*t^2), -1/t^2]\n",
    "matrix {{2+t^(-1), -t+1}, {-1+3*t^(-2), -t^2}}\n",
    "Matrix([[2 + 1/t, 1 - t], [-1 + 3/t**2, t**(-2)]])\n",
    "[  t^-1 + 2      1 - t]\n[3*t^-2 - 1       t^-2]\n",
};

inline constexpr const char* residue_sample =
    "[Mod(2, 7)*x^2 + Mod(2, 7)*x + Mod(1, 7) Mod(6, 7)*x]\n\n[                Mod(1, 7)*x + Mod(6, 7)   Mod(3, 7)]\n";

struct PolynomialRefusal {
    const char *ring, *text, *message;
};

inline constexpr PolynomialRefusal polynomial_refusals[]{
    {"Q[x]", "[[x, 1],\n [0, x*y]]", "line 2: row 2, column 2: in 'x*y', 'y' is not the variable of Q[x]"},
    {"Q[x]", "x2,1\n0,x", "'x2' could be a second variable"},
    {"Q[x]", "[[(x^2-1)/(x-1)]]", "a division by a polynomial"},
    {"Q[x,1/x]", "[[(x+1)^-1]]", "a division by a polynomial"},
    {"Q[t]", "t^-1", "negative powers need Q[t,1/t]"},
    {"GF(7)[x]", "x/14", "a division by zero in GF(7)[x]"},
    {"Q[x]", "1/(x-x)", "a division by zero"},
    {"Q[x]", residue_sample, "a residue modulo '7' is not in Q[x]"},
    {"GF(5)[x]", "matrix(GF(7)['x'], [[x]])", "the matrix is over"},
    {"Q[x]", "x^100001", "past the limit of 100000"},
    {"Q[x]", "x^99999999999999999999999", "past the limit of 100000"},
    {"Q[x]", "(x^1000)^1000", "past the limit of 100000"},
    {"Q[x]", "x^60000*x^60000", "past the limit of 100000"},
    {"Q[x]", "(x+1)^100000", "more digits than the limit"},
    {"Q[x]", "(9^99999)^99999", "more digits than the limit"},
    {"Q[x]", "x^(1/2)", "an exponent must be a whole number"},
    {"Q[x]", "x^2^3", "'^3' was not expected"},
    {"Q[x]", "0.333*x", "write a fraction"},
    {"Q[x]", "1,000\n2,000", "group of thousands"},
    {"Q[x]", "((((((((((((((((((((((((((((((((((x))))))))))))))))))))))))))))))))))", "nest deeper"},
    {"Q[x]", "[[2 x, 1]]", "'x' was not expected"},
    {"Q[x]", "x,,1", "row 1, column 2: the entry is missing"},
    {"Q[x]", "#VALUE!,x", "mark of an error"},
    {"Q[x]", "x #N/A\n1 #N/A", "mark of an error"},
    {"Q[x]", "x(1)+x(2)", "second variable"},
    {"Q[x]", "x +", "a term is missing"},
    {"Q[x]", "a,b\nx,1", "'a' is not the variable"},
    {"Q[x]", "x 1\nx", "line 2: the row has 1 entry"},
    {"Q[x]", "[[x, 1], [0, x]", "cut off"},
    {"Q[x]", "[[x, 1}, [0, x]]", "another kind of bracket"},
    {"Q[x]", "[[x, 1], [0, x]] * 2", "follows the matrix"},
    {"Q[x]", "[[x, 1], 2]", "is no row"},
    {"Q[x]", "3 3\nx 1 0\n0 x 1", "the size is given as 3 x 3"},
    {"Q[x]", "Matrix(2, 2, [x, 1, 0])", "the size is given as 2 x 2"},
    {"Q[x]", "A[1,1]=x\nA[2,2]=x", "missing or out of order"},
    {"Q[x]", "[ 2   3]\n[x   x ]", "look like exponents"},
    {"Q[t,1/t]", "| 2+t-1   -t+1 |\n| -1+3t-2 -t2  |\n", "print toString"},
    {"Q[x]", "A = [[x]]\nB = [[1]]", "--pick chooses"},
    {"Q[x]", "# nothing\n", "the file is empty"},
};

}  // namespace smith::testing
