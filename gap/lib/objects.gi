# Simplicial complexes, graphs and presentations. A group is rec(free_rank, torsion).

# The groups of a result whose part `owners` tells whose each torsion factor is.
BindGlobal("SMITHFORM_Groups", function(parts, owners)
  local groups, k;
  groups := List(parts.free_ranks, rank -> rec(free_rank := rank, torsion := []));
  for k in [1 .. Length(owners)] do
    Add(groups[owners[k] + 1].torsion, parts.torsion[k]);
  od;
  return groups;
end);

InstallGlobalFunction(SmithformHomology, function(facets)
  local vertices, width, parts;
  vertices := Set(Concatenation(facets));
  width := MaximumList(List(facets, Length), 0);
  parts := SmithformCompute("homology facets", List(facets, facet -> Concatenation(
    List(facet, v -> PositionSorted(vertices, v) - 1), ListWithIdenticalEntries(width - Length(facet), -1))));
  return SMITHFORM_Groups(parts, parts.degrees);
end);

InstallGlobalFunction(SmithformSandpileGroup, function(edges)
  local vertices, from, to, parts;
  if not ForAll(edges, edge -> IsList(edge) and Length(edge) = 2) then
    ErrorNoReturn("smithform: each edge must be a list of two vertices");
  fi;
  vertices := Set(Concatenation(edges));
  from := List(edges, edge -> PositionSorted(vertices, edge[1]));
  to := List(edges, edge -> PositionSorted(vertices, edge[2]));
  parts := SmithformCompute("sandpile", rec(rows := Length(vertices), cols := Length(vertices),
    i := Concatenation(from, to), j := Concatenation(to, from), values := ListWithIdenticalEntries(2 * Length(edges), 1)));
  return SMITHFORM_Groups(parts, parts.graphs)[1];
end);

InstallGlobalFunction(SmithformAbelianize, text -> SmithformCompute(Concatenation("abelianize:", text)));
