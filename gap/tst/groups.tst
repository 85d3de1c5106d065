# Abelian invariants against GAP's plain function, on every subgroup of low index.
gap> START_TEST("groups.tst");
gap> F := FreeGroup("a", "b", "c");;
gap> groups := List(["a^2, b^3, (a*b)^7, c", "a^4, b^4, (a*b)^2, [a,c], [b,c], c^6", "[a,b]*c^2, a*a^-1",
>                    "a*b*a^-1*b^-2, (b*c^-1)^3, c^-4"], text -> F / ParseRelators(GeneratorsOfGroup(F), text));;
gap> subgroups := Concatenation(List([1 .. 4], k -> LowIndexSubgroupsFpGroup(groups[k], [21, 6, 4, 6][k])));;
gap> Length(subgroups) > 100;
true
gap> cutoff := SmithformOptions.cutoff;;
gap> SmithformOptions.cutoff := infinity;;
gap> expected := List(subgroups, H -> AbelianInvariantsSubgroupFpGroup(FamilyObj(H)!.wholeGroup, H));;
gap> SmithformOptions.cutoff := 0;;
gap> List(subgroups, AbelianInvariants) = expected;
true
gap> List(subgroups, H -> SmithformAbelianInvariantsSubgroupFpGroup(FamilyObj(H)!.wholeGroup,
>                                                                   CosetTableInWholeGroup(H))) = expected;
true
gap> List(subgroups{[1, 6 .. 51]}, H -> AbelianInvariants(Image(IsomorphismFpGroup(H)))) = expected{[1, 6 .. 51]};
true
gap> List(groups, AbelianInvariants);
[ [  ], [ 2, 2, 3, 4 ], [ 0, 0, 2 ], [ 0 ] ]
gap> HasSize(groups[3]);
true
gap> SmithformOptions.cutoff := cutoff;;

# The kernel of the triangle group's map onto PSL(2, 13) is the group of a surface of genus 14.
gap> H := Core(groups[1], First(subgroups, H -> IndexInWholeGroup(H) = 14 and
>   Size(Image(FactorCosetAction(groups[1], H))) = 1092));;
gap> SetInfoLevel(InfoSmithform, 1);
gap> Collected(AbelianInvariants(H));
#I  smithform: cokernel rows
[ [ 0, 28 ] ]
gap> SetInfoLevel(InfoSmithform, 0);
gap> STOP_TEST("groups.tst");
