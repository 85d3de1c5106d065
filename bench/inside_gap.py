"""GAP's own operations, without the package and with it. The two answers must agree."""

import sys

from measure import ROOT
from rivals import Result, run_peer
from tables import Arguments, Lines, duration, header, peer_cells, row

# An input is a function that makes an argument with no answer stored in it.
PRELUDE = """
SetPrintFormattingStatus("*stdout*", false);
dense := function(n)
  local mat;
  mat := List([1 .. n], i -> List([1 .. n], j -> Random(-128, 127)));
  return {} -> List(mat, ShallowCopy);
end;;
# The kernel of the map from the triangle group (2, 3, p) onto PSL(2, p), whose index is p (p^2 - 1) / 2.
congruence := function(p)
  local F, G, a, b, pairs, table;
  F := FreeGroup(2);
  G := F / [F.1^2, F.2^3, (F.1 * F.2)^p];
  a := [[0, 1], [-1, 0]] * One(GF(p));
  b := [[0, -1], [1, 1]] * One(GF(p));
  pairs := Set(Orbit(Group(a, b), Set([a^0, -a^0]), {pair, g} -> Set(pair, x -> x * g)));
  table := List([a, a^-1, b, b^-1], g -> List(pairs, pair -> PositionSorted(pairs, Set(pair, x -> x * g))));
  StandardizeTable(table);
  return {} -> SubgroupOfWholeGroupByCosetTable(FamilyObj(G), table);
end;;
timed := function(operation, input)
  local best, spent, argument, start, answer;
  best := infinity;
  spent := 0;
  while spent < 10^8 do
    argument := input();
    start := NanosecondsSinceEpoch();
    answer := operation(argument);
    start := NanosecondsSinceEpoch() - start;
    best := Minimum(best, start);
    spent := spent + start;
  od;
  if IsRecord(answer) then answer := answer.normal; fi;
  Print(Float(best / 10^9), " ", CrcString(String(answer)), "\\n");
end;;
"""

CASES = (
    *(("ElementaryDivisorsMat", f"dense({n})", f"random, order {n}") for n in (4, 20, 100, 300)),
    *(("HermiteNormalFormIntegerMat", f"dense({n})", f"random, order {n}") for n in (4, 100)),
    *(("SmithNormalFormIntegerMatTransforms", f"dense({n})", f"random, order {n}") for n in (4, 60)),
    *(("AbelianInvariants", f"congruence({p})", f"subgroup of index {p * (p * p - 1) // 2}") for p in (7, 23, 43)),
)


def in_gap(operation: str, argument: str, has_package: bool, limit: float) -> Result:
    loading = 'LoadPackage("smithform");;' if has_package else ""
    command = [str(ROOT / "scripts/gap"), "-q", "-A", "-r", "-o", "8g", "--quitonbreak"]
    return run_peer(command, limit, f"{loading}{PRELUDE}timed({operation}, {argument});\n")


def gap(arguments: Arguments) -> Lines:
    """GAP alone gets one run, which is stopped at --limit. A slow operation is then called only once."""
    yield header("operation", "input", "with smithform", f"GAP alone, up to {arguments.limit:g} s", "÷ smithform")
    for operation, argument, title in CASES:
        ours = in_gap(operation, argument, True, 600)  # the first builds the package
        theirs = in_gap(operation, argument, False, arguments.limit)
        if ours.seconds is None or (theirs.seconds is not None and theirs.lines != ours.lines):
            sys.exit(f"the package fails, or disagrees with GAP, on {operation} of {argument}")
        yield row(f"`{operation}`", title, duration(ours.seconds), *peer_cells(ours.seconds, [theirs]))
