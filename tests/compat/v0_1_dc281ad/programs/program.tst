# Uses all of the GAP package of release dc281ad.
gap> LoadPackage("smithform", false);
true
gap> Set(RecNames(SmithformOptions));
[ "cutoff", "maxMemory", "seed", "threads" ]
gap> SmithformOptions.cutoff := 1;; SmithformOptions.threads := 1;; SmithformOptions.seed := 5;;
gap> SmithformOptions.maxMemory := 10^9;; SetInfoLevel(InfoSmithform, 0);
gap> A := [[2, 4, 4], [-6, 6, 12], [-4, 10, 16]];; H := [[2, 4, 4], [0, 18, 24], [0, 0, 0]];;
gap> ElementaryDivisorsMat(A);
[ 2, 6, 0 ]
gap> S := SmithNormalFormIntegerMat(A);; S = DiagonalMat([2, 6, 0]);
true
gap> B := StructuralCopy(A);; DiagonalizeMat(Integers, B);; B = S;
true
gap> B := StructuralCopy(A);; SmithformDiagonalizeIntMat(B);; B = S;
true
gap> [HermiteNormalFormIntegerMat(A) = H, BaseIntMat(A) = H{[1, 2]}, NullspaceIntMat(A)];
[ true, true, [ [ 1, 1, -1 ] ] ]
gap> t := SmithNormalFormIntegerMatTransforms(A);; t.rowtrans * A * t.coltrans = t.normal;
true
gap> t := HermiteNormalFormIntegerMatTransform(A);; [t.rowtrans * A = H, t.rank];
[ true, 2 ]
gap> [SmithformNormalFormIntMat(A, 1).normal = S, SmithformDeterminantIntMat([[1, 2], [3, 4]])];
[ true, -2 ]
gap> F := FreeGroup("a", "b");; G := F / [F.1^2, F.2^3];; AbelianInvariants(G);
[ 2, 3 ]
gap> SmithformAbelianInvariantsSubgroupFpGroup(G, DerivedSubgroup(G));
[ 0, 0 ]
gap> SmithformHomology([[1, 2], [2, 3], [1, 3]])[2];
rec( free_rank := 1, torsion := [  ] )
gap> SmithformSandpileGroup(Combinations([1 .. 4], 2));
rec( free_rank := 0, torsion := [ 4, 4 ] )
gap> SmithformAbelianize("< s, t | s^2, (st)^3 >");
rec( free_rank := 0, torsion := [ 6 ] )
gap> r := SmithformCompute("solve", [[1, 2], [3, 4]], [[1], [0]]);; [r.solvable, r.numerator, r.denominator];
[ true, [ [ -4 ], [ 3 ] ], 2 ]
gap> sparse := rec(rows := 100, cols := 100, i := [1, 100], j := [6, 8], values := [4, 6]);;
gap> r := SmithformCompute("hermite_form sparse", sparse).H;; [r.rows, r.cols, r.i, r.j, r.values];
[ 100, 100, [ 1, 2 ], [ 6, 8 ], [ 4, 6 ] ]
