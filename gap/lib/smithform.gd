# README.md describes each of these.

# From four rows on, each method was measured to be faster than GAP's. With three, a wide Hermite form is not.
BindGlobal("SmithformOptions", rec(threads := 0, seed := 0, maxMemory := 0, cutoff := 4));
DeclareInfoClass("InfoSmithform");

DeclareGlobalFunction("SmithformCompute");
DeclareGlobalFunction("SmithformHomology");
DeclareGlobalFunction("SmithformSandpileGroup");
DeclareGlobalFunction("SmithformAbelianize");

# Twins of plain functions, which cannot be given methods.
DeclareGlobalFunction("SmithformNormalFormIntMat");
DeclareGlobalFunction("SmithformDiagonalizeIntMat");
DeclareGlobalFunction("SmithformDeterminantIntMat");
DeclareGlobalFunction("SmithformAbelianInvariantsSubgroupFpGroup");
