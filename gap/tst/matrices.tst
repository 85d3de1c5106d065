# Each method against GAP's own, which a large cutoff selects.
gap> START_TEST("matrices.tst");
gap> cutoff := SmithformOptions.cutoff;;
gap> under := function(c, f, mat)
>   local result;
>   SmithformOptions.cutoff := c;
>   result := f(List(mat, ShallowCopy));
>   SmithformOptions.cutoff := cutoff;
>   return result;
> end;;
gap> source := RandomSource(IsMersenneTwister, 1);;
gap> draw := {m, n, b} -> List([1 .. m], i -> List([1 .. n], j -> Random(source, -b, b)));;
gap> mats := [NullMat(3, 4), IdentityMat(20), [[1 .. 3], [4 .. 6], [7 .. 9]], DiagonalMat([1 .. 20] * 2^70),
>             [[2^60, -2^60, 2^60 - 1], [2^62, -2^63, 2^64], [-2^64 - 1, 2^128, 0]]];;
gap> for m in [1, 2, 5, 8] do for n in [1, 2, 5, 8] do
>   Append(mats, [draw(m, n, 2), draw(m, n, 2^70), draw(m, 3, 4) * DiagonalMat([2, 6, 0]) * draw(3, n, 4)]);
> od; od;
gap> agree := f -> ForAll(mats, mat -> under(0, f, mat) = under(infinity, f, mat));;
gap> List([ElementaryDivisorsMat, SmithNormalFormIntegerMat, HermiteNormalFormIntegerMat, BaseIntMat,
>          NullspaceIntMat], agree);
[ true, true, true, true, true ]
gap> agree(function(mat) DiagonalizeMat(Integers, mat); return mat; end);
true
gap> ForAll(mats, mat -> Length(mat) <> Length(mat[1]) or SmithformDeterminantIntMat(mat) = DeterminantIntMat(mat));
true

# Transforms are not unique, and without the bit 2 neither is a triangular form.
gap> fits := function(mat, ours, theirs)
>   local product;
>   product := mat;
>   if IsBound(ours.rowtrans) then
>     product := ours.rowtrans * product;
>     if ours.rowQ * ours.rowC <> ours.rowtrans or DeterminantMat(ours.rowtrans)^2 <> 1 then return false; fi;
>   fi;
>   if IsBound(ours.coltrans) then
>     product := product * ours.coltrans;
>     if ours.colC * ours.colQ <> ours.coltrans or DeterminantMat(ours.coltrans)^2 <> 1 then return false; fi;
>   fi;
>   return Set(RecNames(ours)) = Set(RecNames(theirs))
>     and ForAll(Intersection(RecNames(ours), ["normal", "rank", "signdet"]), name -> ours.(name) = theirs.(name))
>     and NormalFormIntMat(product, 1).normal = NormalFormIntMat(mat, 1).normal;
> end;;
gap> Filtered([1, 2, 5, 6, 9, 13, 14, 17, 18], options -> not ForAll(mats, mat ->
>   fits(mat, under(0, m -> SmithformNormalFormIntMat(m, options), mat),
>        NormalFormIntMat(List(mat, ShallowCopy), options))));
[  ]
gap> ForAll(mats, function(mat)
>   local s, h;
>   s := under(0, SmithNormalFormIntegerMatTransforms, mat);
>   h := under(0, HermiteNormalFormIntegerMatTransform, mat);
>   return s.rowtrans * mat * s.coltrans = s.normal and h.rowtrans * mat = h.normal;
> end);
true

# The methods do run on smith, but not on other rings, and their results can be changed.
gap> SetInfoLevel(InfoSmithform, 1);
gap> mat := Immutable(DiagonalMat([1 .. 30]));;
gap> IsMutable(SmithNormalFormIntegerMat(mat)[1]);
#I  smithform: invariant_factors
true
gap> ElementaryDivisorsMat(mat)[30] = Lcm([1 .. 30]);
#I  smithform: invariant_factors
true
gap> HermiteNormalFormIntegerMat(mat) = mat;
#I  smithform: hermite_form
true
gap> ElementaryDivisorsMat(GF(2), IdentityMat(30, GF(2)))[30];
Z(2)^0
gap> SetInfoLevel(InfoSmithform, 0);

# Any operation, on sparse input too.
gap> SmithformCompute("cokernel", rec(rows := 10^6, cols := 10^6, i := [1, 10^6], j := [6, 8], values := [4, 6]));
rec( free_rank := 999998, torsion := [ 2, 12 ] )
gap> SmithformCompute("solve_integer", [[1, 2], [3, 4]], [[1], [1]]);
rec( X := [ [ -1 ], [ 1 ] ], solvable := true )
gap> SmithformCompute("verify_transform U V", [[2]], [[2]], [[1]], [[1]]);
rec( failure := "", passed := true )

# Errors are GAP's.
gap> SmithformCompute("rank", [[1, 2], [3, 1 / 2]]);
Error, smithform: entry [2][2] is not an integer
gap> SmithformCompute("rank", [[1, , 2]]);
Error, smithform: entry [1][2] is not an integer
gap> SmithformCompute("rank", [[1, 2], [3]]);
Error, smithform: row 2 is not a plain list as long as the first
gap> SmithformCompute("rank", 5);
Error, smithform: a matrix must be a plain list of rows, or a record
gap> SmithformCompute("rank", rec(rows := 1, cols := 1, i := [0], j := [1], values := [1]));
Error, smithform: value 1 is not an integer, or lies outside the matrix
gap> SmithformDeterminantIntMat([[1, 2]]);
Error, smithform: a 1 x 2 matrix has no determinant
gap> SmithformOptions.maxMemory := 1000;;
gap> HermiteNormalFormIntegerMat(draw(30, 30, 9));
Error, smithform: a dense matrix needs 7.2 kB of memory, but the limit is 1 kB
gap> SmithformOptions.maxMemory := 0;;
gap> STOP_TEST("matrices.tst");
