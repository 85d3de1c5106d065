/* Twins of matsnf, mathnf and matdet that run the smith command: read("smith.gp"). See docs/pari.md.
 * What smith would not speed up goes to PARI's own function: small matrices, other entries and other flags. */

\\ The command, as the shell should see it. Options such as --threads go in smith_options.
if (type(smith_command) != "t_STR", smith_command = "smith");
if (type(smith_options) != "t_STR", smith_options = "");
\\ PARI keeps a matrix whose entries fill fewer words than those of a square one of this order.
\\ That is where smithsnf was measured to catch up with matsnf; the other two functions take longer to.
if (type(smith_cutoff) != "t_INT", smith_cutoff = 50);

smith_suits(A, cutoff) =
{
  if (type(A) != "t_MAT" || #A == 0 || #A~ == 0, return(0));
  my([m, n] = matsize(A), words = max(1, sizebyte(A) / (8 * m * n) - 3));
  if (m * n * words < cutoff^2, return(0));
  for (j = 1, n, if (Set(apply(type, A[, j])) != ["t_INT"], return(0)));
  1;
}

\\ The lines that `smith arguments` prints for A, and then those of the files that it writes to the folder $dir/out.
\\ The shell removes the folder, even after Ctrl-C.
smith_run(A, arguments, files = "") =
{
  my(dir = externstr("mktemp -d")[1], file = fileopen(Str(dir, "/A"), "w"), lines);
  for (i = 1, #A~, filewrite(file, strjoin(A[i, ], ",")));
  fileclose(file);
  lines = externstr(Str("dir='", dir, "'; trap 'rm -rf \"$dir\"' EXIT; trap exit INT TERM; ",
    "if ", smith_command, " ", arguments, " \"$dir/A\" --format csv --quiet ", smith_options, " 2>\"$dir/error\"",
    if (files == "", "", Str(" >/dev/null && (cd \"$dir/out\" && cat ", files, ")")),
    "; then echo done; else echo; head -n 1 \"$dir/error\"; fi"));
  if (#lines == 0, error("smith: interrupted"));
  if (lines[#lines] != "done", error(if (lines[#lines] == "", "smith: it was ended", lines[#lines])));
  lines[^#lines];
}

\\ The matrix whose rows are these lines of comma-separated values.
smith_rows(lines) = matconcat(vectorv(#lines, i, eval(Str("[", lines[i], "]"))));
smith_reverse_columns(A) = vecextract(A, vector(#A, j, #A + 1 - j));
smith_reverse_rows(A) = smith_reverse_columns(A~)~;

smithsnf(A, flag = 0) =
{
  if (!setsearch([0, 1, 4, 5], flag) || !smith_suits(A, smith_cutoff), return(matsnf(A, flag)));
  my([m, n] = matsize(A), k = min(m, n), lines, result);
  if (flag % 2 == 0,
    result = Vecrev(Vec(apply(eval, smith_run(A, "form --list")), m));
    return(if (flag == 4, select(d -> d != 1, result), result)));
  lines = smith_run(A, "transform -o \"$dir/out\" --to csv", "S.csv U.csv V.csv");
  \\ PARI's diagonal ends in the bottom right corner, with the largest factor first.
  my(D = matrix(m, n));
  for (i = 1, k, D[m + 1 - i, n + 1 - i] = eval(lines[i]));
  my(U = smith_rows(Vecrev(lines[k + 1 .. k + m])), V = smith_rows(lines[k + m + 1 .. #lines]));
  result = [U, smith_reverse_columns(V), D];
  if (flag == 5, matsnf(result, 4), result);
}
addhelp(smithsnf, "smithsnf(X,{flag=0}): matsnf(X,flag), computed by smith. With flag 1, u and v may differ.");

smithhnf(A, flag = 0) =
{
  if (!setsearch([0, 1], flag) || !smith_suits(A, 3 / 2 * smith_cutoff), return(mathnf(A, flag)));
  \\ PARI's form is the row form, transposed and with both indices reversed.
  my(n = #A, lines = smith_run(smith_reverse_columns(A~), Str("hermite --to csv", if (flag, " --transform", ""))));
  lines = select(line -> line != "H:" && line != "U:", lines);
  my(H = smith_reverse_rows(smith_rows(Vecrev(lines[1 .. n]))~));
  H = vecextract(H, select(j -> H[, j] != 0, [1 .. n]));
  if (flag, [H, smith_rows(Vecrev(lines[n + 1 .. 2 * n]))~], H);
}
addhelp(smithhnf, "smithhnf(M,{flag=0}): mathnf(M,flag), computed by smith. With flag 1, U may differ.");

smithdet(A, flag = 0) =
{
  if (!smith_suits(A, 2 * smith_cutoff) || #A != #A~, return(matdet(A, flag)));
  eval(smith_run(A, "det")[1]);
}
addhelp(smithdet, "smithdet(x,{flag=0}): matdet(x,flag), computed by smith.");
