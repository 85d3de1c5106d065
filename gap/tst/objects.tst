gap> START_TEST("objects.tst");

# A Klein bottle's cells, facets of several sizes, and graphs
gap> SmithformCompute("homology cohomology", [[0, 0]], [[2], [0]]);
rec( degrees := [ 2 ], free_ranks := [ 1, 1, 0 ], torsion := [ 2 ] )
gap> List(SmithformHomology([[1, 2, 3], [3, 9], [9, 1], [-5]]), group -> group.free_rank);
[ 2, 1, 0 ]
gap> ForAll([2 .. 7], n -> SmithformSandpileGroup(Combinations([1 .. n], 2)).torsion = List([3 .. n], k -> n));
true
gap> SmithformSandpileGroup([["a", "b"], ["b", "a"], ["a", "a"]]).torsion;
[ 2 ]
gap> SmithformSandpileGroup([[1, 2, 3]]);
Error, smithform: each edge must be a list of two vertices

# A sparse result is a record that can be passed on
gap> H := SmithformCompute("hermite_form sparse", [[0, 2^70], [3, 0], [0, 0]]).H;;
gap> H = rec(rows := 3, cols := 2, i := [1, 2], j := [1, 2], values := [3, 2^70]);
true
gap> SmithformCompute("invariant_factors modulus", H, [[6]]).S;
[ 1, 0 ]
gap> STOP_TEST("objects.tst");
