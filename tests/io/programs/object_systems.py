"""The systems that write graphs, complexes, presentations and residues. Each yields its cases."""

import subprocess
import sys
from pathlib import Path

from objects import Case, random_graphs, random_presentations, random_residues, random_surfaces

MARK = "next-object"


def output_of(command, stdin):
    return subprocess.run(command, input=stdin, capture_output=True, text=True, check=True).stdout


def sessions(command, prompt, say, jobs, start=""):
    """Runs the statements of every job in one process. A job is (way, statements, object, may_fail), and gives a case
    of the last output alone, and one of the session with its prompts unless that is None."""
    script = start + "".join(f"{line}\n{say % MARK}\n" for _, lines, *_ in jobs for line in lines)
    outputs = iter(output_of(command, script).split(MARK + "\n"))
    for way, lines, *rest in jobs:
        shown = [next(outputs) for _ in lines]
        if shown[-1].strip() and not way.startswith("session"):
            yield Case(way, shown[-1], *rest)
        if prompt and not way.startswith("output"):
            yield Case(f"{way}-pasted", "".join(f"{prompt}{a}\n{b}" for a, b in zip(lines, shown, strict=True)), *rest)


def spelled(presentation, letter):
    return [("*".join(letter(abs(k)) + "^-1" * (k < 0) for k in word)) for word in presentation.words]


def gap_cases(rng, count):
    jobs = []
    for p in random_presentations(rng, count):
        names = ", ".join(f'"g{k}"' for k in range(1, p.count + 1))
        numbered = [f"F := FreeGroup({p.count});", f"G := F / [{', '.join(spelled(p, 'F.{}'.format))}];"]
        named = [f"F := FreeGroup({names});;", "AssignGeneratorVariables(F);"]
        named += [f"rels := [{', '.join(spelled(p, 'g{}'.format))}];", "G := F / rels;", "AbelianInvariants(G);"]
        jobs += [("session-numbered", numbered, p), ("session-named", named, p), ("output-display", ["Display(G);"], p)]
        jobs += [("session-relators", ["G;", "RelatorsOfFpGroup(G);"], p)]
    for surface in random_surfaces(rng, count):
        jobs += [("facets", [f"K := {[[v + 1 for v in facet] for facet in surface.facets]};"], surface)]
    for a in random_residues(rng, count):
        jobs += [
            ("residues", [f"A := {a.rows} * One(ZmodnZ({a.modulus}));"], a),
            ("output-residues", ["Display(A);"], a),
        ]
    return sessions(["gap", "-q", "-A", "-b"], "gap> ", 'Print("%s\\n");', jobs)


def pari_cases(rng, count):
    jobs = []
    for a in random_residues(rng, count):
        entries = ";".join(",".join(map(str, row)) for row in a.rows)
        jobs += [("residues", [f"A = [{entries}]*Mod(1, {a.modulus})"], a), ("output-print", ["print(A)"], a)]
    return sessions(["gp", "-q", "-f"], "? ", 'print("%s")', jobs)


SAGE = """
import code, sys
from sage.all__sagemath_modules import *
from sage.all__sagemath_graphs import *
from sage.all__sagemath_groups import *
from sage.repl.preparse import preparse
for line in sys.stdin:
    exec(compile(preparse(line.strip()), "", "single"))
"""


def sage_cases(rng, count):
    jobs = []
    for p in random_presentations(rng, count):
        names = ",".join(f"g{k}" for k in range(1, p.count + 1))
        named = [f"F.<{names}> = FreeGroup()", f"G = F / [{', '.join(spelled(p, 'g{}'.format))}]", "G"]
        numbered = [f"F = FreeGroup({p.count})", f"F / [{', '.join(f'F({word})' for word in p.words)}]"]
        jobs += [("named", named, p), ("numbered", numbered, p), ("shown", ["G"], p)]
    for surface in random_surfaces(rng, count):
        jobs += [("complex", [f"X = SimplicialComplex({surface.facets})", "sorted(X.facets())"], surface)]
        jobs += [("abridged", ["X.facets()"], surface, True)]
        jobs += [("output-summary", ["X"], surface, True)]
    for graph in random_graphs(rng, count):
        made = f"G = {'Di' * graph.is_directed}Graph({graph.pairs()}, multiedges=True)"
        jobs += [("session-made", [made, "G"], graph), ("edges", ["G.edges()"], graph.flagged())]
        jobs += [("dictionary", ["G.to_dictionary(multiple_edges=True)"], graph.flagged())]
        jobs += [("output-dot", ["print(G.graphviz_string())"], graph)]
        jobs += [] if graph.is_directed else [("sparse6", ["G.sparse6_string()"], graph)]
    for a in random_residues(rng, count):
        jobs += [("residues", [f"A = matrix(Zmod({a.modulus}), {a.rows})", "A"], a)]
    return sessions([sys.executable, "-c", SAGE], "sage: ", 'print("%s")', jobs)


def polymake_cases(rng, count):
    things = [*random_surfaces(rng, count), *random_graphs(rng, count)]
    script = 'use application "topaz";'
    for k, thing in enumerate(things):
        if hasattr(thing, "facets"):
            script += f"{{ my $x = new SimplicialComplex(FACETS=>{thing.facets}); $x->F_VECTOR; $x->HOMOLOGY;"
        else:
            kind = "Directed" if thing.is_directed else "Undirected"
            script += f"{{ my $g = new GraphAdjacency<{kind}>({thing.order});"
            script += "".join(f"$g->edge({u}, {v});" for u, v, _ in thing.edges)
            script += f"my $x = new Graph<{kind}>(ADJACENCY=>$g);"
        script += f'save($x, "saved-{k}.json"); }}\n'
    Path("script").write_text(script)
    output_of(["polymake", "--script", "script"], "")
    for k, thing in enumerate(things):
        saved = Path(f"saved-{k}.json").read_text()
        yield Case("json", saved, thing if hasattr(thing, "facets") else thing.simple())


def graphviz_cases(rng, count):
    for graph in random_graphs(rng, count):
        kind, link = ("digraph", "->") if graph.is_directed else ("graph", "--")
        statements = "".join(f'"v {u}" {link} "v {v}" [weight={m}];' for u, v, m in graph.edges)
        for way in "canon", "dot", "xdot":
            yield Case(way, output_of(["dot", f"-T{way}"], f"{kind} G {{ {statements} }}"), graph)
        plain = output_of(["dot", "-Tcanon"], f"{kind} G {{ {statements} }}")
        yield Case("gml", output_of(["gv2gml"], plain), graph)
        for way in "plain", "json":
            yield Case(way, output_of(["dot", f"-T{way}"], plain), graph, may_fail=True)


def nauty_cases(rng, count):
    import networkx as nx

    for graph in random_graphs(rng, count):
        if graph.is_directed:
            continue
        g = nx.empty_graph(graph.order)
        g.add_edges_from(graph.pairs())
        line = nx.to_graph6_bytes(g, header=False).decode()
        for way, may_fail in ("", False), ("-l20", False), ("-y", False), ("-e", True), ("-a", True), ("-d", True):
            yield Case(f"listg{way}", output_of(["nauty-listg", *way.split()], line), graph.simple(), may_fail)


def r_cases(rng, count):
    jobs = []
    for graph in random_graphs(rng, count):
        u, v, m = (",".join(map(str, column)) for column in zip(*graph.edges, strict=True))
        frame = f"data.frame(from=c({u}), to=c({v}), weight=c({m}))"
        for way in "write.csv", "write.table", "print":
            jobs += [(way, [f"{way}({frame})"], graph.flagged())]
            jobs += [(f"{way}-pairs", [f"{way}({frame}[1:2])"], graph.simple().flagged())]
            jobs += [(f"{way}-matrix", [f"{way}(cbind(c({u}), c({v})))"], graph.simple().flagged(), True)]
    for surface in random_surfaces(rng, count):
        matrix = f"matrix(c({','.join(str(v) for facet in surface.facets for v in facet)}), ncol=3, byrow=TRUE)"
        jobs += [("facets-csv", [f"write.csv({matrix})"], surface)]
        jobs += [(f"facets-{way}", [f"{way}({matrix})"], surface, True) for way in ("write.table", "print")]
    return sessions(["R", "--no-echo", "--vanilla"], None, 'cat("%s\\n")', jobs)


# The command that each needs, and its cases.
PROGRAMS = {
    "gap-objects": ("gap", gap_cases),
    "pari-residues": ("gp", pari_cases),
    "sage": (sys.executable, sage_cases),
    "polymake-objects": ("polymake", polymake_cases),
    "graphviz": ("dot", graphviz_cases),
    "nauty": ("nauty-listg", nauty_cases),
    "r-objects": ("R", r_cases),
}
