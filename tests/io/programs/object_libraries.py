"""The Python packages that write graphs, complexes and presentations. Each yields its cases."""

import json
import sys
from functools import partial
from pathlib import Path

from objects import Case, Presentation, random_graphs, random_presentations, random_surfaces


def written(write, name="file"):
    """What the function writes to a path in the working folder."""
    write(name)
    return Path(name).read_bytes()


def networkx_cases(rng, count):
    import networkx as nx

    for graph in random_graphs(rng, count):
        weighted = nx.empty_graph(graph.order, create_using=nx.DiGraph if graph.is_directed else nx.Graph)
        weighted.add_weighted_edges_from(graph.edges)
        multiple = (nx.MultiDiGraph if graph.is_directed else nx.MultiGraph)(graph.pairs())
        named = nx.relabel_nodes(weighted, lambda v: f'é "{v}"' if v % 2 else f"v{v}")
        for kind, g in ("weighted", weighted), ("multiple", multiple), ("named", named):
            yield Case(f"gml-{kind}", written(partial(nx.write_gml, g)), graph)
            yield Case(f"graphml-{kind}", written(partial(nx.write_graphml, g)), graph)
            yield Case(f"node-link-{kind}", json.dumps(nx.node_link_data(g), indent=1), graph)
            yield Case(f"dicts-{kind}", repr(nx.to_dict_of_dicts(g)), graph.flagged())
            yield Case(f"view-{kind}", repr(g.edges(data=True)), graph)
            yield Case(f"adjacency-view-{kind}", repr(g.adj), graph.flagged())
            yield Case(f"pajek-{kind}", written(partial(nx.write_pajek, g)), graph, may_fail=True)
            yield Case(f"gexf-{kind}", written(partial(nx.write_gexf, g)), graph, may_fail=True)
        for g in weighted, multiple:
            yield Case("dot", written(partial(nx.nx_pydot.write_dot, g)), graph)
            yield Case("edgelist", written(partial(nx.write_edgelist, g)), graph.flagged())
            yield Case("multiline", written(partial(nx.write_multiline_adjlist, g)), graph.flagged(), may_fail=True)
        yield Case("lists", json.dumps(nx.to_dict_of_lists(named)), graph.simple().flagged())
        yield Case("adjlist", written(partial(nx.write_adjlist, weighted)), graph.simple().flagged(), may_fail=True)
        frame = nx.to_pandas_edgelist(weighted)
        for way in "to_csv", "to_string":
            yield Case(f"pandas-{way}", getattr(frame, way)(), graph.flagged())
        yield Case("pandas-tabs", frame[["source", "target"]].to_csv(sep="\t"), graph.simple().flagged())
        yield Case("pandas-records", frame.to_json(orient="records"), graph.flagged())
        yield Case("pandas-columns", frame.to_json(), graph.flagged(), may_fail=True)
        if not graph.is_directed:
            yield Case("graph6-bytes", repr(nx.to_graph6_bytes(weighted)), graph.simple())


def igraph_cases(rng, count):
    import igraph

    for graph in random_graphs(rng, count):
        g = igraph.Graph(graph.order, [edge[:2] for edge in graph.edges], directed=graph.is_directed)
        g.es["weight"] = [edge[2] for edge in graph.edges]
        g.vs["name"] = [f"n{v}" for v in range(graph.order)]
        for way in "gml", "graphml", "graphmlz", "dot":
            yield Case(way, written(partial(g.write, format=way)), graph)
        yield Case("ncol", written(g.write_ncol), graph.flagged())
        for way in "lgl", "leda", "pajek":
            yield Case(way, written(partial(g.write, format=way)), graph.flagged(), may_fail=True)
        yield Case("summary", str(g), graph, may_fail=True)
        yield Case("adjlist", repr(g.get_adjlist()), graph.simple().flagged(), may_fail=True)


def points(rng, count):
    return [[rng.random() for _ in range(3)] for _ in range(count)]


def trimesh_cases(rng, count):
    import trimesh

    for surface in random_surfaces(rng, count):
        mesh = trimesh.Trimesh(points(rng, surface.order), surface.facets, process=False)
        for way in "off", "obj":
            yield Case(way, mesh.export(file_type=way), surface)
        yield Case("faces", repr(mesh.faces), surface)
        for way in "ply", "stl", "stl_ascii":
            yield Case(way, mesh.export(file_type=way), surface, may_fail=True)
        yield Case("vertices", repr(mesh.vertices), surface, may_fail=True)


def meshio_cases(rng, count):
    import meshio

    for surface in random_surfaces(rng, count):
        mesh = meshio.Mesh(points(rng, surface.order), [("triangle", surface.facets)])
        for way in "off", "obj", "mesh", "vtu", "inp", "tec":
            yield Case(way, written(mesh.write, f"file.{way}"), surface, may_fail=way not in ("off", "obj"))
        for way in "gmsh22", "gmsh", "vtk", "ply":
            yield Case(way, written(partial(mesh.write, file_format=way, binary=False)), surface, may_fail=True)


def gudhi_cases(rng, count):
    import gudhi

    for surface in random_surfaces(rng, count):
        tree = gudhi.SimplexTree()
        for facet in surface.facets:
            tree.insert(facet, rng.choice([0, 1, 0.5]))
        yield Case("filtration", repr(list(tree.get_filtration())), surface, may_fail=True)
        yield Case("lines", "\n".join(map(repr, tree.get_filtration())), surface, may_fail=True)
        yield Case("simplices", repr([simplex for simplex, _ in tree.get_simplices()]), surface)


def snappy_cases(rng, count):
    sys.modules.setdefault("sage", None)  # it takes a part of Sage for the whole
    import snappy

    for k in range(count):
        manifold = snappy.OrientableClosedCensus[rng.randrange(1000)] if k % 2 else snappy.Manifold(f"L14n{k + 1}")
        group = manifold.fundamental_group(simplify_presentation=k % 4 == 1)
        presentation = Presentation(group.num_generators(), [list(word) for word in group.relators(as_int_list=True)])
        yield Case("print", str(group), presentation)
        yield Case("session", f">>> M.fundamental_group()\n{group}\n>>> ", presentation)
        yield Case("gap", group.gap_string(), presentation)
        yield Case("magma", group.magma_string(), presentation)
        yield Case("relators", "\n".join(group.relators()), presentation, may_fail=True)


def sympy_group_cases(rng, count):
    from sympy import prod
    from sympy.combinatorics.free_groups import free_group

    for presentation in random_presentations(rng, count):
        names = ", ".join(f"g{k}" for k in range(presentation.count))
        free, *letters = free_group(names)
        words = [
            prod((letters[abs(k) - 1] ** (k // abs(k)) for k in word), free.identity) for word in presentation.words
        ]
        yield Case("script", f'F, {names} = free_group("{names}")\nG = FpGroup(F, {words})\n', presentation)


PROGRAMS = {
    "networkx": networkx_cases,
    "igraph": igraph_cases,
    "trimesh": trimesh_cases,
    "meshio": meshio_cases,
    "gudhi": gudhi_cases,
    "snappy": snappy_cases,
    "sympy-groups": sympy_group_cases,
}
