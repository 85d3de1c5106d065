# Normal forms of integer matrices, in GAP's conventions.

BindGlobal("SMITHFORM_Diagonal", function(factors, mat)
  local normal, i;
  normal := NullMat(Length(mat), Length(mat[1]));
  for i in [1 .. Length(factors)] do
    normal[i][i] := factors[i];
  od;
  return normal;
end);

BindGlobal("SMITHFORM_Factors", mat -> SmithformCompute("invariant_factors", mat).S);
BindGlobal("SMITHFORM_Hermite", mat -> SmithformCompute("hermite_form", mat).H);
BindGlobal("SMITHFORM_Basis", mat -> Filtered(SMITHFORM_Hermite(mat), row -> not IsZero(row)));

InstallGlobalFunction(SmithformDeterminantIntMat, mat -> SmithformCompute("determinant", mat).determinant);

InstallGlobalFunction(SmithformDiagonalizeIntMat, function(mat)
  if SMITHFORM_Suits(mat) then
    mat{[1 .. Length(mat)]} := SMITHFORM_Diagonal(SMITHFORM_Factors(mat), mat);
  else
    DiagonalizeIntMat(mat);
  fi;
end);

# The bits of options ask for: 1 the Smith form, 2 reduced entries, 4 row transforms, 8 column transforms, 16 in place.
InstallGlobalFunction(SmithformNormalFormIntMat, function(mat, options)
  local has, by_rows, by_columns, request, parts, result;
  if not (options in [0 .. 31] and SMITHFORM_Suits(mat)) then
    return NormalFormIntMat(mat, options);
  fi;
  has := bit -> IsOddInt(QuoInt(options, bit));
  by_rows := has(4);
  by_columns := has(1) and has(8);
  if by_rows and not has(1) then
    request := "hermite_transform";
  elif not has(1) then
    request := "hermite_form";
  elif by_rows or by_columns then
    request := Concatenation(ListBlist(["transform", " U", " V"], [true, by_rows, by_columns]));
  else
    request := "invariant_factors";
  fi;
  parts := SmithformCompute(request, mat);
  if has(1) then
    result := rec(normal := SMITHFORM_Diagonal(parts.S, mat));
  else
    result := rec(normal := parts.H);
  fi;
  result.rank := Number(result.normal, row -> not IsZero(row));
  # GAP also gives each transform as a product: rowQ * rowC and colC * colQ.
  if by_rows then
    result.rowtrans := parts.U;
    result.rowQ := List(parts.U, ShallowCopy);
    result.rowC := IdentityMat(Length(mat));
  fi;
  if by_columns then
    result.coltrans := parts.V;
    result.colC := List(parts.V, ShallowCopy);
    result.colQ := IdentityMat(Length(mat[1]));
  fi;
  if Length(mat) = Length(mat[1]) then
    result.signdet := SignInt(SmithformDeterminantIntMat(mat));
  fi;
  if has(16) then
    mat{[1 .. Length(mat)]} := result.normal;
    result.normal := mat;
  fi;
  return result;
end);

# GAP gives one for each column.
SMITHFORM_InstallMethod(ElementaryDivisorsMat, [IsIntegers, IsMatrix],
  mat -> SMITHFORM_Factors(mat) + ListWithIdenticalEntries(Length(mat[1]), 0));
SMITHFORM_InstallMethod(SmithNormalFormIntegerMat, [IsMatrix], mat -> SMITHFORM_Diagonal(SMITHFORM_Factors(mat), mat));
SMITHFORM_InstallMethod(SmithNormalFormIntegerMatTransforms, [IsMatrix], mat -> SmithformNormalFormIntMat(mat, 13));
SMITHFORM_InstallMethod(HermiteNormalFormIntegerMat, [IsMatrix], SMITHFORM_Hermite);
SMITHFORM_InstallMethod(HermiteNormalFormIntegerMatTransform, [IsMatrix], mat -> SmithformNormalFormIntMat(mat, 6));
SMITHFORM_InstallMethod(BaseIntMat, [IsMatrix and IsCyclotomicCollColl], SMITHFORM_Basis);
SMITHFORM_InstallMethod(NullspaceIntMat, [IsMatrix and IsCyclotomicCollColl],
  mat -> BaseIntMat(TransposedMat(SmithformCompute("integer_kernel", TransposedMat(mat)).kernel)));

InstallMethod(DiagonalizeMat, "by smithform", [IsIntegers, IsMatrix and IsMutable], function(ring, mat)
  if not SMITHFORM_Suits(mat) then
    TryNextMethod();
  fi;
  SmithformDiagonalizeIntMat(mat);
end);
