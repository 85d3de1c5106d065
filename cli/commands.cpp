#include "commands.hpp"

#include "objects.hpp"

namespace smith::cli {

const std::vector<Command>& commands() {
    constexpr Parameter file{Parameter::operand, "FILE", "The matrix A, or - for standard input"};
    constexpr Parameter to{Parameter::option, "--to",
                           "Write matrices as plain (default), mtx, csv, json, pari, gap,\n"
                           "magma, maple, mathematica or sage",
                           "NAME"};
    constexpr Parameter output{Parameter::option, "-o,--output", "Write the answer to this file", "FILE"};
    constexpr Parameter folder{Parameter::option, "-o,--output", "Write a file for each matrix into this folder",
                               "DIR"};
    static const std::vector<Command> all = with_object_commands({
        {"form",
         "The invariant factors and the rank",
         {file, {Parameter::flag, "--list", "All min(rows, cols) factors in full, one on each line"}, output},
         run_form},
        {"massager",
         "A Smith massager S, M, U, T of a nonsingular matrix",
         {file, {Parameter::flag, "--full", "Pad the four matrices to the size of A"}, folder, to},
         run_massager},
        {"transform",
         "The Smith form S with multipliers: U A V = S",
         {file, {Parameter::option, "--want", "Any of U,V,Uinv,Vinv (default: U,V)", "LIST"}, folder, to},
         run_transform},
        {"verify",
         "Check what massager or transform wrote",
         {file, {Parameter::operand, "DIR", "The folder of the result"}},
         run_verify},
        {"hermite",
         "The Hermite normal form H = U A",
         {file,
          {Parameter::flag, "--columns", "The column form H = A U"},
          {Parameter::flag, "--transform", "Give U as well"},
          output,
          to},
         run_hermite},
        {"cokernel",
         "The group Z^rows modulo the columns",
         {file,
          {Parameter::flag, "--rows", "The rows are the relations: Z^cols modulo the rows"},
          {Parameter::flag, "--generators", "Give generators and the coordinate map, a row for each summand"},
          {Parameter::option, "--coordinates", "Give the coordinates in the group of each row of this file", "FILE"},
          output,
          to},
         run_cokernel},
        {"det", "The determinant", {file, output}, run_det},
        {"rank", "The rank", {file, output}, run_rank},
        {"unimodular", "Whether the determinant is 1 or -1", {file}, run_unimodular},
        {"solve",
         "A solution of A X = B",
         {{Parameter::operand, "A", "The file of A"},
          {Parameter::operand, "B", "The file of B, which may be a flat list"},
          {Parameter::flag, "--integer", "An integer solution and a basis of the integer kernel"},
          output,
          to},
         run_solve},
        {"generate",
         "A test matrix: vandermonde P, or random ROWS [COLS]",
         {{Parameter::operand, "KIND", "vandermonde (i^j mod P, with 0^0 = 1) or random"},
          {Parameter::operand, "ROWS", "The number of rows, which is P for vandermonde"},
          {Parameter::optional_operand, "COLS", "The number of columns of a random matrix (default: ROWS)"},
          {Parameter::option, "--bits", "Random entries lie in [-2^(N-1), 2^(N-1)) (default: 8)", "N"},
          output,
          to},
         run_generate},
    });
    return all;
}

}  // namespace smith::cli
