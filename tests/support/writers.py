"""A graph written in each format, from the format's description or by NetworkX."""

import io
import json
import random
from typing import NamedTuple

import networkx as nx


def random_graph(seed, directed, names):
    """Connected, with a triangle on a tail so that no small table can look like a matrix."""
    rng = random.Random(seed)
    n = rng.randint(5, 12)
    pool = [str(i + 1) for i in range(n)] if names == "numbers" else rng.sample(NAMES[names], n)
    graph = nx.empty_graph(pool, nx.DiGraph if directed else nx.Graph)
    pairs = [(0, 1), (1, 2), (2, 0), *((rng.randrange(v), v) for v in range(3, n))]
    pairs += [rng.sample(range(n), 2) for _ in range(rng.randrange(n))]
    graph.add_edges_from((pool[u], pool[v], {"weight": rng.randint(1, 9)}) for u, v in pairs)
    return graph


NAMES = {"words": ["Ana", "Bo", "Cy", "Zoë", "José", "Di", "Ed", "Fay", "Gus", "Hal", "Ivy", "Jo"]}
NAMES["phrases"] = [*NAMES["words"][:7], "Lee, Ann", "Bo Li", "R&D", "a<b", "x;y", "O'Hara", "007"]


def _by_networkx(write):
    def text(graph, case):
        file = io.BytesIO()
        write(graph, file)
        return file.getvalue().decode()

    return text


def _rows(graph, template, numbered=False):
    name = {v: i if numbered else v for i, v in enumerate(graph, 1)}
    return "".join(
        template.format(name[u], name[v], x) + "\n" for u, v, x in graph.edges(data="weight")
    )


def _weights(graph, u):
    return [str(graph[u].get(v, {}).get("weight", 0)) for v in graph]


def csv(graph, case):
    kind = case("Directed" if graph.is_directed() else "Undirected")
    return case("Source,Target,Type,") + "weight\n" + _rows(graph, f'"{{}}","{{}}",{kind},{{}}')


def tabs(graph, case):
    return _rows(graph, "{}\t{}\t{}")


def matrix(graph, case):
    rows = [["", *graph], *([u, *_weights(graph, u)] for u in graph)]
    return "".join(",".join(f'"{cell}"' for cell in row) + "\n" for row in rows)


def pajek(graph, case):
    vertices = "".join(f'{i} "{v}"\n' for i, v in enumerate(graph, 1))
    keyword = case("*Arcs" if graph.is_directed() else "*Edges")
    return (
        f"{case('*Vertices')} {len(graph)}\n{vertices}{keyword}\n{_rows(graph, '{} {} {}', True)}"
    )


def _dl(graph, case, layout, data):
    labels = ",".join(f'"{v}"' for v in graph)
    return case(f"DL n={len(graph)} format={layout}\nlabels:\n") + labels + case("\ndata:\n") + data


def dl_full(graph, case):
    return _dl(
        graph, case, "fullmatrix", "".join(" ".join(_weights(graph, u)) + "\n" for u in graph)
    )


def dl_half(graph, case):
    rows = (" ".join(_weights(graph, u)[:i]) + "\n" for i, u in enumerate(graph))
    return _dl(graph, case, "lowerhalf diagonal=absent", "".join(rows))


def dl_edges(graph, case):
    head = case(f"dl n={len(graph)}\nformat=edgelist1\nlabels embedded\ndata:\n")
    return head + _rows(graph, '"{}" "{}" {}')


def dot(graph, case):
    kind, arrow = ("digraph", "->") if graph.is_directed() else ("graph", "--")
    return f"{case(kind)} g {{\n" + _rows(graph, f'"{{}}" {arrow} "{{}}" [weight={{}}];') + "}\n"


def gml(graph, case):
    nodes = "".join(case(f"node [ id {i} label ") + f'"{v}" ]\n' for i, v in enumerate(graph, 1))
    edges = _rows(graph, case("edge [ source {} target {}") + " weight {} ]", True)
    return case(f"graph [\ndirected {int(graph.is_directed())}\n") + nodes + edges + "]\n"


def node_link(graph, case):
    return json.dumps(nx.node_link_data(graph, edges="links"), indent=1, ensure_ascii=False)


def cytoscape(graph, case):
    return json.dumps(nx.cytoscape_data(graph), indent=1)


def market(graph, case):
    kind = "general" if graph.is_directed() else "symmetric"
    head = case(f"%%MatrixMarket matrix coordinate real {kind}\n")
    return f"{head}{len(graph)} {len(graph)} {len(graph.edges)}\n{_rows(graph, '{} {} {}')}"


def metis(graph, case):
    rows = (" ".join(f"{v} {x['weight']}" for v, x in graph[u].items()) + "\n" for u in graph)
    return f"{len(graph)} {len(graph.edges)} 001\n" + "".join(rows)


def konect(graph, case):
    return case(f"% {'asym' if graph.is_directed() else 'sym'} posweighted\n") + tabs(graph, case)


def snap(graph, case):
    kind = "Directed" if graph.is_directed() else "Undirected"
    size = f"# Nodes: {len(graph)} Edges: {len(graph.edges)}\n"
    return case(f"# {kind} graph: g.txt\n{size}# FromNodeId\tToNodeId\n") + _rows(graph, "{}\t{}")


def lgl(graph, case):
    return _rows(graph, "# {}\n{} {}")


def ncol(graph, case):
    return _rows(graph, "{} {} {}")


def sif(graph, case):
    return _rows(graph, "{}\t" + case("pp") + "\t{}")


def tntp(graph, case):
    head = f"<NUMBER OF NODES> {len(graph)}\n<NUMBER OF LINKS> {len(graph.edges)}\n"
    return case(f"{head}<END OF METADATA>\n~ init_node term_node ;\n") + _rows(graph, "\t{}\t{}\t;")


class Format(NamedTuple):
    write: object
    names: str = "phrases"
    directions: tuple = (False, True)
    has_weights: bool = True
    suffix: str = ""


FORMATS = {
    "csv": Format(csv),
    "tabs": Format(tabs, "words", (False,)),
    "matrix": Format(matrix),
    "pajek": Format(pajek),
    "dl full": Format(dl_full),
    "dl half": Format(dl_half, directions=(False,)),
    "dl edges": Format(dl_edges, directions=(True,)),
    "dot": Format(dot),
    "gml": Format(gml),
    "gml by NetworkX": Format(_by_networkx(nx.write_gml)),
    "graphml": Format(_by_networkx(nx.write_graphml)),
    "gexf": Format(_by_networkx(nx.write_gexf)),
    "node-link": Format(node_link),
    "cytoscape": Format(cytoscape),
    "matrix market": Format(market, "numbers"),
    "metis": Format(metis, "numbers", (False,)),
    "konect": Format(konect, "numbers"),
    "snap": Format(snap, "numbers", has_weights=False),
    "tntp": Format(tntp, "numbers", (True,), False),
    "lgl": Format(lgl, "words", (False,), suffix=".lgl"),
    "ncol": Format(ncol, "words", (False,), suffix=".ncol"),
    "sif": Format(sif, directions=(False,), has_weights=False),
    "adjlist": Format(_by_networkx(nx.write_adjlist), "words", (False,), False),
    "networkx": Format(_by_networkx(nx.write_edgelist), "words", (False,)),
}
