"""What each format declares is obeyed; where two readings fit, the option is named."""

import csv
import io
import json
import warnings
import zipfile

import networkx as nx
import pytest
from cases import shared_file
from tabular import arcs, workbook

import cobetweenness as cb

pytestmark = pytest.mark.filterwarnings("error")


def gexf(body, settings=""):
    return f'<gexf xmlns="http://gexf.net/1.3"><graph {settings}>{body}</graph></gexf>'


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


YED = '<node id="{}"><data key="g"><y:ShapeNode><y:NodeLabel>{}</y:NodeLabel></y:ShapeNode></data>'
RELATIONS = '*Vertices 3\n*Arcs :1 "likes"\n1 2\n*Arcs :2 "pays"\n2 3\n*Arcs\n2: 3 1 1\n'
PROJECT = (
    "*Network one\n*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n"
    "*Network two\n*Vertices 3\n*Arcs\n3 1\n"
)
MATRICES = "dl n=2 nm=2\nmatrix labels:\nlikes pays\ndata:\n0 1\n0 0\n0 0\n1 0\n"

DECLARED = {
    "arrows": ("a -> b\nc <- b\nc -- d\n", "a>b b>c c>d d>c"),
    "Type in Spanish": ("Origen;Destino;Tipo\na;b;Dirigida\nb;c;No dirigida\n", "a>b b>c c>b"),
    "Type in French": ("Source,Cible,Type\na,b,Orienté\n", "a>b"),
    "mutual": ("Source,Target,Type\na,b,Directed\nb,c,Mutual\n", "a>b b>c c>b"),
    "quoted commas": ('Source Target when\na b "[1, 2]"\nb c "[3, 4]"\n', "a-b b-c"),
    "commas in quoted names": ('"a, x" "b, x"\n"b, x" "c, x"\n', "a, x-b, x b, x-c, x"),
    "commas in bare names": ("a,x b,x 5\nb,x c,x 5\n", "a,x-b,x b,x-c,x"),
    "spaces in names": ("Node 1,Node 2\nNode 2,Node 3\n", "Node 1-Node 2 Node 2-Node 3"),
    "spaces and decimal commas": ("a b 0,5\nb c 0,7\n", "a-b b-c"),
    "header behind a mark": ("#score\tgene1\tgene2\n0.5\ta\tb\n0.7\tb\tc\n", "a-b b-c"),
    "a sentence is no header": ("# from Leeds to York\na b 1 2\nb c 1 2\n", "a-b b-c"),
    "start and end are times": ("start,end,node1,node2\n1,2,a,b\n2,3,b,c\n", "a-b b-c"),
    "numbered ends": ("gene1,gene2,how,db\n1,2,x,p\n2,3,y,q\n", "1-2 2-3"),
    "numbered names": ("n1,n2\nn3,n4\nn4,n5\n", "n1-n2 n3-n4 n4-n5"),
    "R's table": ('"","V1","V2"\n"1","a","b"\n"2","b","c"\n"3","c","d"\n', "a-b b-c c-d"),
    "pandas' numbers": ("0,1\nAna,Bo\nBo,Cy\n", "Ana-Bo Bo-Cy"),
    "pandas' numbers and index": (",0,1\n0,5,6\n1,6,7\n2,7,8\n", "5-6 6-7 7-8"),
    "R's matrix": ('"","V1","V2"\n"1",0,1\n"2",0,0\n', "1>2"),
    "ids as floats": ("from,to\n1,2.0\n2,3.0\n", "1-2 2-3"),
    "versions are no floats": ("from,to\n1.0,1.10\n1.10,1.1\n", "1.0-1.10 1.1-1.10"),
    "two modes": ("who,E1,E2,E3\nann,1,0,1\nbo,0,1,0\n", "E1-ann E2-bo E3-ann"),
    "two modes by number": (",1,2,3\n1,0,0,1\n2,1,0,0\n7,0,0,0\n8,0,0,0\n",
                            "column 1-row 2 column 3-row 1"),
    "zip": (zipped(**{"README": "hello", "e.csv": "a,b\nb,c\n"}), "a-b b-c"),
    "SNAP": ("# Directed graph: x\n# Nodes: 3 Edges: 2\n1\t2\n2\t3\n", "1>2 2>3"),
    "KONECT's two modes": ("% bip unweighted\n1 1\n2 1\n", "column 1-row 1 column 1-row 2"),
    "KONECT below a credit": ("# from X\n\n% asym unweighted\n1 2\n2 3\n", "1>2 2>3"),
    "METIS that looks like rows": ("4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2 1-4 2-3 3-4"),
    "METIS with a lone vertex": ("% c\n3 1\n3\n\n1\n", "1-3"),
    "METIS with vertex weights": ("2 1 010 2\n5 6 2\n7 8 1\n", "1-2"),
    "commented size": ("%MatrixMarket matrix coordinate pattern symmetric\n% 3 3 2\n2 1\n3 2\n",
                           "1-2 2-3"),
    "dense market": ("%%MatrixMarket matrix array real general\n2 2\n0\n1\n0\n0\n", "2>1"),
    "LGL": ("# a\nb 1.5\nc\n# b\nc 2\n", "a-b a-c b-c"),
    "SIF": ("a pp b c\nd\n", "a-b a-c"),
    "dictionaries": ("a b {'w': np.float64(2.0), 'when': date(1, 2, 3)}\nb c {}\n", "a-b b-c"),
    "DL node list": ("DL N=3 FORMAT=NODELIST1\nLABELS EMBEDDED\nDATA:\nAl b c\nb AL\n",
                     "Al>b Al>c b>Al"),
    "DL counted list": ("dl n=3 format=nodelist1b\ndata:\n2 2 3\n0\n1 2\n", "1>2 1>3 3>2"),
    "DL upper half": ("dl n=3 format=upperhalf\ndata:\n0 1 0\n0 1\n0\n", "1-2 2-3"),
    "DL two modes": ("dl nr=2 nc=1\nrow labels:\na b\ncolumn labels:\nx\ndata:\n1\n1\n", "a-x b-x"),
    "DL two-mode list": ("dl nr=2 nc=2 format=edgelist2\nlabels embedded\ndata:\na x\nb y 0\n",
                         "a-x"),
    "DOT": ('/* c */ strict digraph { rankdir=LR; a:p -> {b; "c" + "d"} -> <e>; # x\n'
            "subgraph s { f -> a } }", "a>b a>cd b>e cd>e f>a"),
    "a hub called as an interaction is": ("a PM 3\nb PM 2\n", "PM-a PM-b"),
    "direction in a comment": ("# Directed, weighted\n1 2 3\n2 3 1\n", "1>2 2>3"),
    "Hermitian": ("%%MatrixMarket matrix coordinate real hermitian\n2 2 1\n2 1 1\n", "1-2"),
    "a JSON id that is a keyword": (
        '{"Nodes": {"Source": {}, "x": {}}, "Edges": [{"Source": "Source", "Target": "x"}]}',
        "Source-x"),
    "a very long cell": (f'from,to,wkt\na,b,"{"1 2, " * 50_000}"\nb,c,"1 2"\n', "a-b b-c"),
    "DOT with numbers": ('graph { 0 [label="a"]; 1 [label=b]; 0--1 }', "a-b"),
    "D3 by place": ('{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0}]}',
                    "a-b"),
    "Gephi's JSON": (json.dumps({
        "options": {"type": "mixed"},
        "nodes": [{"key": i, "attributes": {"label": x}} for i, x in enumerate("abc")],
        "edges": [{"source": 0, "target": 1}, {"source": 1, "target": 2, "undirected": True}],
    }), "a>b b>c c>b"),
    "adjacency JSON": (json.dumps(nx.adjacency_data(nx.DiGraph(["ab", "bc"]))), "a>b b>c"),
    "yEd group": ('<graphml><graph edgedefault="directed">' + YED.format(0, "g") + "<graph>"
                  + YED.format(1, "a") + '</node><edge source="1" target="2" directed="false"/>'
                  "</graph></node>" + YED.format(2, "b") + "</node></graph></graphml>", "a-b"),
    "mistyped GraphML": ('<graphml><key id="k" attr.name="n" attr.type="int"/><graph>'
                         '<edge source="a" target="b"><data key="k">x</data><data key="z">1</data>'
                         "</edge></graph></graphml>", "a-b"),
    "GEXF hierarchy and spells": (gexf(
        '<nodes><node id="1" label="a"><nodes><node id="2" label="b"/></nodes></node>'
        '<node id="3" label="c"/></nodes><edges><edge source="1" target="2"><spells><spell '
        'start="1"/></spells></edge><edge source="2" target="3" type="mutual"/></edges>',
        'mode="dynamic" defaultedgetype="directed"'), "a>b b>c c>b"),
    "GML entities": ('graph [ node [ id a label "R&amp;D" x Inf ] node [ id b label "&#233;" ] '
                     "edge [ source a target b ] edge [ source b target a ] ]", "R&D-é"),
    "text above Pajek": ("About this file\n*Vertices 2\n*Edgeslist\n1 2\n", "1-2"),
}  # fmt: skip


@pytest.mark.parametrize("kind", DECLARED)
def test_one_reading_fits(read, kind):
    content, expected = DECLARED[kind]
    assert arcs(read(content)) == expected


SHEETS = workbook(("Older", [["from", "to"], [1, 30]]), ("Ties", [["from", "to"], [1, 2]]))
AMBIGUOUS = [
    ("x,y\nAna,Bo\nBo,Cy\n", "header=True", {"header": True}, "Ana-Bo Bo-Cy"),
    ("x,y\nAna,Bo\nBo,Cy\n", "header=False", {"header": False}, "Ana-Bo Bo-Cy x-y"),
    ("a x\t2\nb x\t3\n", "delimiter=", {"delimiter": "space"}, "a-x b-x"),
    ("4,1,0\n1,7,2\n0,2,5\n", "input_format='matrix'", {"input_format": "matrix"},
     "1-1 1-2 2-2 2-3 3-3"),
    ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "input_format='matrix'", {"input_format": "matrix"},
     "0-1 1-2"),
    ("a;b\nb;c;d\ne;a\n", "input_format=.adjlist", {"input_format": "adjlist"}, "a-b a-e b-c b-d"),
    ("a b c\nb c a\nc a b\n", "input_format=.adjlist", {"input_format": "adjlist"}, "a-b a-c b-c"),
    ("a,likes,b\nb,hates,c\nc,likes,d\n", "target_column=", {"target_column": 3}, "a-b b-c c-d"),
    ("TF,Target,Source\na,b,p\nb,c,q\nc,d,p\n", "source_column=", {"source_column": "TF"},
     "a-b b-c c-d"),
    ("Source,Target,Type\na,b,Directed\nb,c,\n", "line 3.*directed=False", None, None),
    (RELATIONS, "relation=", {"relation": "pays"}, "2>3 3>1"),
    (RELATIONS, "relation=", {"relation": 1}, "1>2"),
    (PROJECT, "relation=", {"relation": "two"}, "3>1"),
    (MATRICES, "relation=", {"relation": "pays"}, "2>1"),
    ("a pp b\nb pd c\n", "relation=", {"relation": "pd"}, "b-c"),
    (SHEETS, "only 'Ties'.*relation=", {"relation": "ties"}, "1-2"),
    ("Анна,Боря\nБоря,Вера\n".encode("cp1251"), "line 1.*encoding=", {"encoding": "cp1251"},
     "Анна-Боря Боря-Вера"),
    ("Source,Target,Type,Id\na,b,Yönlü,0\n", "directed=True", {"directed": True}, "a>b"),
    ("digraph { a -> b [dir=back] }", "line 1.*`dir`.*directed=True", {"directed": True}, "a>b"),
    ("graph { a -- b [dir=forward] }", "`dir`.*directed=False", {"directed": False}, "a-b"),
    ("4 3\n1 2\n2 3\n2 4\n", "line 1.*header=True", {"header": True}, "1-2 2-3 2-4"),
    ("My report\n% asym unweighted\n1 2\n", "line 1.*title", None, None),
    ("# Nodes: 9 Edges: 9\n1 2\n2 3\n", "line 1.*cut off", None, None),
    ("ў,б\nб,ђ\n".encode("cp1251"), "encoding=", {"encoding": "cp1251"}, "б-ђ б-ў"),
]  # fmt: skip


@pytest.mark.parametrize(("content", "message", "options", "expected"), AMBIGUOUS)
def test_two_readings_fit_and_the_hint_settles_it(read, content, message, options, expected):
    with pytest.raises((ValueError, UserWarning), match=message):
        read(content)
    if options:
        assert arcs(read(content, **options)) == expected


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ('from,to,km\na,b,"1,200.5"\nb,c,2.5\n', {}, [1200.5, 2.5]),
        ("from;to;km\na;b;1.200,5\nb;c;3.000\n", {}, [1200.5, 3000]),
        ("from;to;km\na;b;1 200\nb;c;2\n", {}, [1200, 2]),
        ('from,to,km\na,b,"1,200"\n', {"decimal": "."}, [1200]),
        ("# from,to,year,km\na,b,2001,7\n", {}, [7]),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 2,75\n", {}, [2.75]),
        ('<graphml><key id="k" for="all" attr.name="km" attr.type="double"><default>10</default>'
         '</key><graph><edge source="a" target="b"/></graph></graphml>', {}, [10]),
        ("digraph { edge [km=3]; a -> b; b -> c [km=.5] }", {}, [3, 0.5]),
        ("strict graph { a -- b [km=1]; b -- a [km=9]; edge [km=2]; a -- b [c=red] }", {}, [9]),
        ("digraph { subgraph s { edge [km=5] } subgraph s { a -> b } b -> c [km=1] }", {}, [5, 1]),
        ("<END OF METADATA>\n~\tfrom\tto\tx\tkm\t;\n1\t2\t9\t4\t;\n2\t3\t\t5\t;\n", {}, [4, 5]),
    ],
)  # fmt: skip
def test_lengths(read, content, options, expected):
    assert [x for *_, x in read(content, weight="km", **options).edges(data="km")] == expected


def test_gexf_weights_and_their_defaults(read):
    edges = '<edges><edge source="a" target="b" weight="5"/><edge source="b" target="c"/></edges>'
    declared = '<attributes class="edge"><attribute id="weight" type="double"><default>2</default>'
    for body, expected in (
        (edges, [5, 1]),
        (f"{declared}</attribute></attributes>{edges}", [5, 2]),
    ):
        assert [x for *_, x in read(gexf(body)).edges(data="weight")] == expected
    unweighted = gexf('<edges><edge source="a" target="b"/></edges>')
    assert read(unweighted, weight="weight")["a"]["b"] == {"weight": 1}


def test_arrowheads_give_the_directions(read):
    with pytest.warns(UserWarning, match="2 edge"):
        graph = read("digraph { a -> b [dir=back]; b -> c [dir=both] }")
    assert arcs(graph) == "b>a b>c c>b"


def test_json_keeps_the_case_of_attributes_and_lists_an_edge_once(read):
    graph = nx.MultiGraph([("a", "b", {"Type": "road"}), ("a", "b"), ("b", "b")])
    found = read(json.dumps(nx.adjacency_data(graph)), parallel_edges="distinct")
    assert [x for *_, x in found.edges(data="Type")] == ["road", None, None]


def test_an_error_cannot_steer_the_terminal(read):
    with pytest.raises(ValueError, match=r"it has: \\x1b\[2J"):
        read('{"edges": [{"\\u001b[2J": 1}]}')


def test_points_between_semicolons_may_mark_thousands(read):
    with pytest.warns(UserWarning, match="line 2.*decimal="):
        read("from;to;km\na;b;1.200\nb;c;950\n", weight="km")
    assert read("from;to;km\na;b;1.200\n", weight="km", decimal=",")["a"]["b"]["km"] == 1200


def test_a_strength_becomes_a_length(read):
    graph = read("from,to,calls\na,b,4\nb,a,2\n", strength="calls", parallel_edges="merge")
    assert graph["a"]["b"]["1/calls"] == 0.25


def test_the_callers_direction_beats_the_files(read):
    with pytest.warns(UserWarning, match="says that it is undirected"):
        assert arcs(read("graph { a -- b }", directed=True)) == "a>b"


def test_the_content_beats_the_extension(read):
    assert arcs(read("digraph { a -> b }", "graph.csv")) == "a>b"
    with pytest.warns(UserWarning, match="is not GML"):
        assert arcs(read("a,b\nb,c\n", "graph.gml")) == "a-b b-c"


CROWD = "{" + " ".join(map(str, range(2000))) + "}"
REFUSED = {
    "line 3: the source is #N/A": "from,to\na,b\n#N/A,c\n",
    "line 2: the target is #REF!": workbook(("A", [["from", "to"], ["a", "#REF!"]])),
    "line 2: 'no' in column 'c'": ",a,b,c\na,NA,1,no\nb,1,NA,1\nc,NA,1,NA\n",
    "NetDraw VNA.*Gephi": "*Node data\nID\n1\n",
    "GDF.*Gephi": "nodedef>name VARCHAR\na\n",
    "DIMACS": "c roads\np sp 2 1\na 1 2 5\n",
    "XGMML.*Cytoscape": '<?xml version="1.0"?><graph label="x"></graph>',
    "TopoJSON.*GeoPackage": '{"type": "Topology", "arcs": []}',
    "Parquet file is cut off": b"PAR1\x15\x04",
    "OpenDocument": zipped(**{"content.xml": "", "mimetype": ""}),
    "line 1: 30,001 columns": "a," * 30_000 + "\n" + "b," * 30_000,
    "line 1: 30,000 columns": '"a",' * 30_000,
    "line 1: 9,000,000 declared vertices": "*Vertices 9000000\n*Edges\n1 2\n",
    "line 1: 9,000,001 declared vertices": "dl n=9000001\ndata:\n",
    "line 1: 101 levels": "graph [ " + "a [ " * 500,
    "line 2: 101 levels": "<graphml>\n" + "<graph>" * 500,
    "line 3: 101 levels": "graph\n\n" + "{" * 500,
    "JSON has more levels": "[" * 100_000,
    "more edges than the limit": f"graph {{ {CROWD} -- {CROWD} }}",
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals_name_the_cause(read, message):
    with pytest.raises(ValueError, match=message):
        read(REFUSED[message])


@pytest.mark.parametrize(
    "options",
    [{"input_format": "xls"}, {"delimiter": "ab"}, {"encoding": "hex"}, {"relation": "x"}],
)
def test_bad_options_are_named(read, options):
    with pytest.raises(ValueError, match=r"format|delimiter|encoding|relation"):
        read("a,b\nb,c\n", **options)


def attempt(path, **options):
    """The graph or None, and whether anything was said."""
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        try:
            return cb.read_graph(path, **options), bool(said)
        except ValueError:
            return None, True


def test_the_shared_cases_are_right_or_say_why_not():
    listing = shared_file("../cases/files/expected.json")
    for name, case in json.loads(listing.read_text()).items():
        graph, said = attempt(listing.parent / name, weight=case.get("weight"))
        if said and case["may_say"]:
            continue
        expected = (nx.DiGraph if case["directed"] else nx.Graph)(map(tuple, case["edges"]))
        if case.get("any_names"):
            assert nx.is_isomorphic(graph, expected), name
        else:
            assert arcs(graph) == arcs(expected), name
        for edge, length in zip(case["edges"], case.get("lengths", []), strict=False):
            assert graph.edges[edge][case["weight"]] == length, name


def test_public_files_have_the_counts_that_other_readers_find():
    listing = shared_file("../cases/public/expected.csv")
    cases = list(csv.DictReader(io.StringIO(listing.read_text())))
    graphs = [attempt(listing.parent / case["file"])[0] for case in cases]
    assert sum(graph is not None for graph in graphs) >= 0.9 * len(cases)
    for case, graph in zip(cases, graphs, strict=True):
        if graph is not None and case["vertices"]:
            counts = len(graph), sum(u != v for u, v in graph.to_directed().edges)
            assert counts == (int(case["vertices"]), int(case["arcs"])), case["file"]
