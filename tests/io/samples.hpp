// Texts and what reading them must give. They also seed the fuzzer.
#pragma once

#include <optional>

#include "smith/io.hpp"

namespace smith::testing {

/// Each is the matrix {{1, -2, 3}, {40, 0, 6}}, read with no note.
inline constexpr const char* spellings[] = {
    // plain
    "2 3\n1 -2 3\n40 0 6\n",
    "2 3  1 -2 3 40 0 6",
    "\n  2\t3 \n\n 1\t-2  +3\n\n40 -0 06",
    "2 3\n1 -2\n3 40\n0\n6\n",
    "# a comment\n2 3\n1 -2 3 # the first row\n% another\n40 0 6\n",
    "Relations\n2 3\n1 -2 3\n40 0 6\n",
    "Example 1\n2 3\n1 -2 3\n40 0 6\n",
    "2,3,\n1,-2,3\n40,0,6\n",
    "2 3\n1;-2;3\n40;0;6\n",
    "2 3\n1.0 -2. 3e0\n4e1 0.000 12/2\n",
    // tables
    "1 -2 3\n40 0 6\n",
    "1\t-2\t3\n40\t0\t6\n",
    "1,-2,3\n40,0,6",
    "1, -2, 3,\n,,,\n40, 0, 6,\n",
    "sep=;\n1;-2;3\n40;0;6\n",
    "1,0;-2,00;3,0\n40,0;0,0;6,0\n",
    "\"1\",\"-2\",\" 3\"\n\"40\",\"0\",\"6\"\n",
    "1 -2 3;\n40 0 6;\n",
    ",,,\n,1,-2,3\n,40,0,6\n",
    "My matrix, as measured\n\na,b,c\n1,-2,3\n40,0,6\n",
    "x1 x2 x3\n1 -2 3\n40 0 6\n",
    "| a | b | c |\n|---|---|---|\n| 1 | -2 | 3 |\n| 40 | 0 | 6 |\n",
    ("# numpy\n1.000000000000000000e+00 -2.000000000000000000e+00 3.000000000000000000e+00\n"
     "4.000000000000000000e+01 -0.000000000000000000e+00 6.000000000000000000e+00\n"),
    "A =\n\n     1    -2     3\n    40     0     6\n\n",
    "o1 = \n| 1  -2 3 |\n| 40 0  6 |\n",
    // Matrix Market and SMS
    "%%MatrixMarket matrix array integer general\n2 3\n1\n40\n-2\n0\n3\n6\n",
    " %MatrixMarket MATRIX\tcoordinate Real general\n%%more\n\n2 3 6\n2 3 6.0\n1 1 1\n1 2 -2\n1 3 3\n2 1 4e1\n2 2 0\n",
    "2 3 M\n1 1 1\n2 3 6\n1\t2 -2\n1 3 3\n2 1 40\n0 0 0",
    "# rows\n2 3 S \n3 0 1 1 -2 2 3\n2 0 40 2 6\n",
    // PARI, MATLAB, Nemo
    "[1, -2, 3; 40, 0, 6]",
    "\\\\ gp\n/* a [block]\n */\n%3 = [1,-2,3;40,0,6];",
    "%1 = \n[ 1 -2 3]\n\n[40  0 6]\n\n",
    "Mat([1, 40; -2, 0; 3, 6]~)",
    "A = [1 -2 3\n     40 0 6]; % MATLAB",
    "[1 40;-2 0;3 6;]'",
    "ZZ[1 -2 3; 40 0 6]",
    // GAP
    "# GAP\nm := [ [ 1, -2, 3 ], \n  [ 4\\\n0, 0, 6 ] ];;",
    "return [[1,-2,3],[40,0,6]];",
    // Magma
    "[ 1 -2\n   3]\n[40  0\n   6]\n",
    "A := Matrix(IntegerRing(), 2, 3, \\[ 1, -2, 3, 40, 0, 6 ]); // Magma",
    "Matrix(Integers(), 3, [1, -2, 3, 40, 0, 6])",
    "RMatrixSpace(IntegerRing(), 2, 3) ! [ 1, -2, 3, 40, 0, 6 ]",
    "Matrix(Integers(), 2, 3, [<1,1,9>, <1,1,1>, <1,2,-2>, <1,3,3>, <2,1,40>, <2,3,6>])",
    "SparseMatrix(2, 3, \\[3, 1,1, 2,-2, 3,3, 2, 1,40, 3,6])",
    // Maple
    "M := Matrix(2, 3, [[1,-2,3],[40,0,6]], datatype = integer[8], order = Fortran_order):",
    "Matrix(2,3,{(1,1) = 1, (1,2) = -2, (1,3) = 3, (2,1) = 40, (2,3) = 6},storage = rectangular,shape = [])",
    "<1,40|-2,0|3,6>",
    "<<1,40>|<-2,0>|<3,6>>",
    "<<1|-2|3>,<40|0|6>>",
    "<1,-2,3;40,0,6>",
    // Mathematica
    "(* Created by {Wolfram} *)\n{{1, -\n 2, 3}, {4*^1, 0, 6}}",
    "Out[2]= {{1, -2, 3}, {40, 0, 6}} // MatrixForm",
    "SparseArray[{{1,1} -> 1, {1,1} -> 9, {1,2} -> -2, {1,3} -> 3, {2,1} -> 40, {2,3} -> 6}, {2, 3}]",
    "SparseArray[Automatic, {2, 3}, 6, {1, {{0, 3, 5}, {{3}, {1}, {2}, {1}, {2}}}, {3, 1, -2, 40, 0}}]",
    // Sage, SymPy, NumPy, NTL, FLINT, Macaulay2, JSON
    "[ 1|-2  3]\n[--+-----]\n[40| 0  6]\n",
    "sage: matrix(ZZ, 2, [1, -2, 3, 40, 0, 6])",
    "matrix(ZZ, 2, 3, {(0,0): 1, (0,1): -2, (0,2): 3, (1,0): 40, (1,2): 6}, sparse=True)",
    "[(1, -2, 3), (40, 0, 6)]",
    "Matrix([\n[ 1, -2, 3],\n[40,  0, 6]])",
    "⎡1   -2  3⎤\n⎢         ⎥\n⎣40  0   6⎦\n",
    "np.array([[ 1., -2.,  3.],\n       [40.,  0.,  6.]], dtype=float32)",
    "[[1 -2 3]\n[40 0 6]\n]\n",
    "[ 1, -2, 3]\n[40,  0, 6]\n",
    "matrix{{1,-2,3},{40,0,6}}",
    "[[\"1\", \"-2\", 3], [40, 0.0, \"6\"]]",
    "{\"H\": [[1, -2, 3], [40, 0, 6]]}",
};

struct Reading {
    const char* text;
    /// The matrix in the plain format, on one line.
    const char* matrix;
    /// Part of a note; empty if there must be none.
    const char* note = "";
    std::optional<Format> format = std::nullopt;
};

inline constexpr Reading readings[] = {
    {"0 3\n", "0 3"},
    {"3 0", "3 0"},
    {"0 0 M", "0 0"},
    {"matrix(0,3)", "0 3"},
    {"Matrix(3, 0, [])", "3 0"},
    {"[[], []]", "2 0"},
    {"[;]", "0 0", "0 x 0"},
    {"7", "1 1 7"},
    {"Mat(-5)", "1 1 -5"},
    {"Mat([1, 2])", "1 2 1 2"},
    {"[1, 2]~", "2 1 1 2"},
    {"<1, 2>", "2 1 1 2"},
    {"<1 | 2>", "1 2 1 2"},
    {"[ [ 1 .. 3 ], [ 9, 7 .. 5 ] ]", "2 3 1 2 3 9 7 5"},
    {"++\n+ -\n", "2 2 1 1 1 -1"},
    {"2 1\n-4611686018427387904\n123456789012345678901234567890\n",
     "2 1 -4611686018427387904 123456789012345678901234567890"},
    {"%%MatrixMarket matrix array integer symmetric\n2 2\n1\n2\n3\n", "2 2 1 2 2 3"},
    {"%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n", "3 3 0 -1 -2 1 0 -3 2 3 0"},
    {"%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n", "2 2 1 1 1 0"},
    {"%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 1\n2 1 5\n", "2 2 0 -5 5 0"},
    // a size line or a row
    {"2 2\n1 2\n3 4\n", "2 2 1 2 3 4", "--format table"},
    {"2 2\n1 2\n3 4\n", "2 2 1 2 3 4", "", Format::plain},
    {"2 2\n1 2\n3 4\n", "3 2 2 2 1 2 3 4", "", Format::table},
    {"2,2\n1,2\n3,4\n", "3 2 2 2 1 2 3 4", "--format plain"},
    {"2,2\n1,2\n3,4\n", "2 2 1 2 3 4", "", Format::plain},
    {"2 4\n6 8\n", "2 2 2 4 6 8", "--format plain"},
    {"1.0e+00 2.0e+00\n3.0e+00 4.0e+00\n", "2 2 1 2 3 4"},
    {"A =\n\n   4   2\n   3   4\n", "2 2 4 2 3 4"},
    {"-2 4\n6 8\n", "2 2 -2 4 6 8"},
    {"1 2 3 4", "1 2 3 4", "--format table"},
    {"1 7 3\n4 5 6\n7 8 9\n", "3 3 1 7 3 4 5 6 7 8 9"},
    {"2 2\n1 2 3\n4\n", "2 2 1 2 3 4", "", Format::plain},
    // thousands
    {"1,234\n5,678\n", "2 2 1 234 5 678", "--format table"},
    {"1,234\n5,000\n", "2 1 1234 5000", "", Format::table},
    {"1,234\n5,000\n", "2 2 1 234 5 0", "", Format::csv},
    {"\"1,000\",2\n3,\"-4,000,000\"\n", "2 2 1000 2 3 -4000000"},
    {"1 000;-2\n3'000;4.000.000\n", "2 2 1000 -2 3000 4000000"},
    {"1,000 2 3\n4 5 6,000\n", "2 3 1000 2 3 4 5 6000", "", Format::table},
    {"1 000\t-2\n3\t4 000\n", "2 2 1000 -2 3 4000"},
    {"1 2\t-3\n", "1 3 1 2 -3"},
    {"a,b,c\n-1,2,\n", "1 2 -1 2", "no entries"},
    {"1.000 -2.000 3.000\n", "1 3 1 -2 3"},
    {"-1 1e+06\n", "1 2 -1 1000000", "may be rounded"},
    {"-1 9007199254740991.0\n", "1 2 -1 9007199254740991"},
    // labels
    {",a,b\nx,5,6\ny,7,8\n", "2 2 5 6 7 8", "labels"},
    {"5 6 first\n7 8 second\n", "2 2 5 6 7 8", "labels"},
    {",1,2\nx,5,6\ny,7,8\n", "2 2 5 6 7 8", "column labels"},
    {",0,1\n0,5,6\n1,7,8\n", "2 2 5 6 7 8", "row labels"},
    {"   0  1\n0  5  6\n1  7  8\n", "2 2 5 6 7 8", "row labels"},
    {"\"\",\"V1\",\"V2\"\n\"1\",5,6\n\"2\",7,8\n", "2 2 5 6 7 8", "row labels"},
    {"\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 7 8\n", "2 2 5 6 7 8", "row labels"},
    {"     [,1] [,2]\n[1,]    5    6\n[2,]    7    8\n", "2 2 5 6 7 8", "labels"},
    {"id,a\n1,5\n2,6\n", "2 2 1 5 2 6", "numbers the rows"},
    {"0,1\n5,6\n7,8\n", "3 2 0 1 5 6 7 8", "numbers the columns"},
    {"Table 1: data [see 2]\n5,6,7\n", "1 3 5 6 7"},
    {"Table 1\n-1 2\n", "1 2 -1 2", "title"},
    {"Example 1: a 1 by 3 matrix\n5 6 7\n", "1 3 5 6 7", "title"},
    {"Run 12 of the day\n5 6 7\n", "1 3 5 6 7", "title"},
    // triples and duplicates
    {"1 1 5\n1 2 6\n2 1 7\n2 2 8\n", "4 3 1 1 5 1 2 6 2 1 7 2 2 8", "--format triples"},
    {"1 1 5\n1 2 6\n2 1 7\n2 2 8\n", "2 2 5 6 7 8", "", Format::triples},
    {"2 2 1\n2 1 7\n", "2 2 0 0 7 0", "", Format::mtx},
    {"1 1 M\n1 1 2\n1 1 3\n0 0 0\n", "1 1 5", "duplicate"},
    {"Matrix([[1],[2,3]])", "2 2 1 0 2 3", "as Maple does"},
    {"Matrix(2, {(1,2)=3}, foo=bar)", "2 2 0 3 0 0"},
    {"Matrix([1, 2])", "1 2 1 2", "", Format::maple},
};

struct Refusal {
    const char* text;
    /// Part of the message.
    const char* cause;
    std::optional<Format> format = std::nullopt;
};

inline constexpr Refusal refusals[] = {
    {"", "empty"},
    {"# nothing\n", "no matrix"},
    {"hello world\n", "line 1: 'hello' is not an integer"},
    {"PK\x03\x04 sheet", "zip"},
    // values
    {"2 3\n1 2 3\n4 5.5 6\n", "line 3: '5.5' is not an integer"},
    {"2 3\n1 2 3\n4 - 6\n", "line 3: '-' is not an integer"},
    {"2 3\n1 2 3\n4 5-1 6\n", "line 3: '5-1' is not an integer"},
    {"1/2 2 3\n4 5 6\n", "line 1: '1/2' is not an integer"},
    {"[1, 2;\n 3, 4/0]", "line 2: '4/0' is not an integer"},
    {"1 2 3\n4 1e-400 6\n", "not an integer"},
    {"1 2 3\n4 1e99999999999999999999 6\n", "lost digits"},
    {"1 2 3\n4 9.007199254740992000e+15 6\n", "line 2: '9.007199254740992000e+15' is a float that may have lost"},
    {"1,2,1.23457E+11\n", "lost digits"},
    {"1.0e+03 *\n\n 1.0000 2.0000 3.0000\n", "scaled"},
    {"nan 2 3\nnan 5 6\n", "line 1: 'nan' is not an integer"},
    {"1,2,3\n#N/A,5,6\n7,8,9\n", "line 2: '#N/A'"},
    {"1 2 \x1B[2J\n4 5 6\n", "'\\x1b[2J'"},
    {"1,234\n5,000\n", "line 2: the comma before '000'"},
    {"1;2,000\n", "--format table"},
    {"1;2.000\n", "--format csv"},
    // a damaged row is never a title or a label
    {"x 2 3\n4 5 6\n", "line 1: 'x' is not an integer"},
    {"1 2 x\n4 5 6\n", "line 1: 'x' is not an integer"},
    {"1 x 3\n4 5 6\n", "line 1: 'x' is not an integer"},
    {"1 2 3\n4 5 x\n", "line 2: 'x' is not an integer"},
    {"1 2 3\nx 5 6\n", "line 2: 'x' is not an integer"},
    {"2 2\n1 x\n3 4\n", "line 2: 'x' is not an integer"},
    {"2 2\nx 1\n3 4\n", "'x' is not an integer"},
    {"a,1,x,3\nb,4,5,6\nc,7,8,9\n", "line 1: 'x' is not an integer"},
    {"1 2 3 first row\n4 5 6\n", "line 1: 'first'"},
    {"a 1 2\nb 3 4\nTotal 4 6\n", "line 3: a row of totals"},
    {"1,2,3\n4,5,6\nthe end\n", "line 3: 'the end'"},
    {"0x10 2\n0x4 5\n", "line 1: '0x10'"},
    {"(1,1) 5\n(2,2) 6\n", "line 1: "},
    {"M [1 2]\n[3 4]\n", "line 2: "},
    // shape
    {"1 2 3\n4 5\n", "line 2: the row has 2 entries, but the one above has 3"},
    {"1,2,3\n4,5,6\n7", "line 3: the row has 1 entry"},
    {"1,2,3\n4,,6\n", "line 2: a cell is empty"},
    {",2,3\n4,5,6\n", "line 2: a cell is empty"},
    {"\t2\t3\n4\t\t6\n7\t8\t\n", "line 2: a cell is empty"},
    {"2 3\n1 2\n3 4 5 6\n", "line 2: the row has 2 entries, but the size line says 2 x 3"},
    {"3 3\n1 2 3\n4 5 6\n", "line 3: the file is cut off"},
    {"3 2\n1 2\n3 4\n", "--format table"},
    {"1 3\n1 2 3\n4 5 6\n", "longer than its size line"},
    {"2 2  1 2 3", "cut off"},
    {"7\n", "starts with 'rows cols'", Format::plain},
    {"++\n+\n", "line 2: the row has 1 entry"},
    {"[[1, 2],\n [3]]", "line 2: the row has 1 entry, not 2"},
    {"[1 2\n3 4\n5]", "line 3: the row has 1 entry"},
    {"Matrix([[1],[2,3]])", "the row has 2 entries", Format::sage},
    {"[[1, 2],\n [3, 4]", "line 2: the file is cut off"},
    {"[[1, 2], [3, 4]]\n[[5, 6]]", "line 2: '[' follows the end"},
    {"[[[1]]]", "do not make rows"},
    {"[1, 2 3]", "unexpected '3'"},
    {"[1-2]", "unexpected '-2'"},
    {"[1 - 2]", "unexpected '-'"},
    {"Matrix(ZZ, 2, 2, [1, 2, 3])", "cannot fill"},
    {"Matrix([1, 2])", "SymPy"},
    // elisions
    {"1 2 ... 9\n1 2 ... 9\n", "line 1: '...' stands for entries that were left out"},
    {"[[1, 2],\n ...,\n [3, 4]]", "line 2: '...'"},
    {"[1 2 … 9]", "left out"},
    {"{{1, <<8>>, 2}}", "left out"},
    {"[ [ <integer 123...456 (90 digits)> ] ]", "left out"},
    {"100 x 100 dense matrix over Integer Ring (use the '.str()' method to see the entries)", "A.str()"},
    {" Columns 1 through 2\n 1 2\n 4 5\n Column 3\n 3\n 6\n", "mat2str"},
    // what would change the entries
    {"Matrix(GF(23), 1, 2, [1, 2])", "not the integers"},
    {"Matrix([[1],[2,3]], shape = symmetric)", "'shape'"},
    {"Matrix(2, 2, 5)", "not the integers, a size or the entries"},
    {"Transpose[{{1, 2}}]", "'Transpose'"},
    {"{{1, 2}} // Transpose", "follows the end"},
    {"2*[1, 2; 3, 4]", "follows the end"},
    {"[[1, 2]] * Z(5)", "follows the end"},
    {"[[1, 2]] % 7", "follows the end"},
    {"{\"rows\": 2, \"entries\": [[0, 0, 1]]}", "one key"},
    // sparse formats
    {"2 2 M\n1 3 1\n0 0 0\n", "line 2: the column index 3 is out of range"},
    {"2 2 M\n0 1 1\n0 0 0\n", "line 2: the row index 0 is out of range"},
    {"2 2 M\n1 1 1\n", "line 2: the file is cut off"},
    {"2 2 M\n0 0 0\n1 1 1\n", "line 3: more follows"},
    {"2 2 S\n1 2 5\n0\n", "column index 2"},
    {"Matrix(2, {(3,1) = 1})", "row index 3"},
    {"%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 0\n", "line 1: the banner has 'complex'"},
    {"%%MatrixMarket matrix coordinate integer general\n2 2 2\n1 1 1\n", "cut off"},
    {"%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 1\n", "line 3: an entry is missing"},
    {"%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 1 1\n2 2 1\n", "line 4: more follows"},
    {"%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n2 1 1\n1 2 1\n", "both sides"},
    {"%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 1\n1 1 1\n", "diagonal"},
    {"%%MatrixMarket matrix array integer symmetric\n2 3\n", "cannot be symmetric"},
    // limits
    {"2000000000 2000000000\n", "cut off"},
    {"2000000000 2000000000\n1 2 3\n", "the row has 3 entries"},
    {"%%MatrixMarket matrix array integer general\n2000000000 2000000000\n1\n", "cut off"},
    {"%%MatrixMarket matrix coordinate integer general\n9 9 1000000000000000\n", "cut off"},
    {"3000000000 1 M\n0 0 0\n", "dimension 3000000000 is out of range"},
    {"99999999999999999999999 0\n", "dimension is out of range"},
    {"[[1 .. 1000000000000]]", "limit of 10000000"},
    {"SparseArray[{{1,1} -> 2}, {100000, 100000}, 1]", "limit of 10000000"},
    {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[1", "nest deeper"},
};

}  // namespace smith::testing
