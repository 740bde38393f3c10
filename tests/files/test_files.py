"""Files as people save them, and broken ones."""

import gzip
import io
import zipfile

import networkx as nx
import numpy as np
import pytest
from scipy.io import mmwrite
from tabular import workbook

import cobetweenness as cb
from cobetweenness.files import limits

EDGES = [
    ("José", "007", 1.5),
    ("007", "7", 2),
    ("7", "NA", 0.25),
    ("NA", "null", 1),
    ("null", "José", 3),
]
CLEAN = "source,target,weight\n" + "".join(f"{u},{v},{x}\n" for u, v, x in EDGES)
BODY = CLEAN.partition("\n")[2]
GRAPH = nx.Graph([(u, v, {"weight": x}) for u, v, x in EDGES])
pytestmark = pytest.mark.filterwarnings("error", "ignore:.*was read as a vertex")


def links(graph, weight="weight"):
    ends = tuple if graph.is_directed() else frozenset
    return {ends((u, v)): x for u, v, x in graph.edges(data=weight)}


def rows(template, header=""):
    return header + "".join(template.format(*edge) + "\n" for edge in EDGES)


def matrix(corner="", delimiter=",", empty="0"):
    lines = [[corner, *GRAPH] if corner is not None else list(GRAPH)]
    lines += [[u, *(str(GRAPH[u].get(v, {}).get("weight", empty)) for v in GRAPH)] for u in GRAPH]
    return "".join(delimiter.join(line) + "\n" for line in lines)


def written(write, graph=GRAPH):
    file = io.BytesIO()
    write(graph, file)
    return file.getvalue()


SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "decomposed accents": CLEAN.replace("é", "e\u0301", 1),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas, no header": BODY.replace(",", ";").replace(".", ","),
    "separator hint": "sep=;\r\n" + CLEAN.replace(",", ";"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last newline": CLEAN.strip(),
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n,,\n \n"),
    "comments": '# a "net, of, ours\n%more\n' + CLEAN.replace("\n7", "\n#note\n% a,b,1\n7"),
    "commented header": "#source,target,weight\n" + BODY,
    "title": "Friends, 2019\n\n" + CLEAN,
    "padded title": "Friends,,\n,,\n" + CLEAN,
    "no header": BODY,
    "Gephi": rows("{},{},Undirected,,{}", "Source,Target,Type,Label,Weight\n"),
    "column order": rows("{2},x,{1},{0}", "WEIGHT,note,To,FROM\n"),
    "unknown header": rows("{},{},{}", "Survey\nPupil,Friend,Weight\n"),
    "pandas index": rows("1,{},{},{}", ",source,target,weight\n"),
    "trailing delimiters": CLEAN.replace("\n", ",\n"),
    "spaces": rows(' "{}" ,  {} , {} ', "source , target , weight\n"),
    "note on two lines": rows('{},{},{},"a\n# b, ""c"""', "source,target,weight,note\n"),
    "whitespace": rows("  {}   {}\t{}", "% sym\n"),
    "both directions": CLEAN + rows("{1},{0},{2}"),
    "gzip": gzip.compress(CLEAN.encode()),
    "xlsx": workbook(
        ("A", [["Title"], [], [None, "From", "To", "Weight"], *([None, *e] for e in EDGES)])
    ),
    "matrix": matrix(),
    "matrix with title and corner": "Ties\n" + matrix("name", ";", "").replace(".", ","),
    "matrix without corner": matrix(None, " "),
    "matrix in xlsx": workbook(("A", [line.split(",") for line in matrix(empty="").split()])),
    "GraphML": written(nx.write_graphml),
    "GraphML in UTF-16": written(nx.write_graphml).decode().encode("utf-16"),
    "GraphML with parallels": written(
        nx.write_graphml, nx.MultiGraph([*GRAPH.edges(data=True)] * 2)
    ),
    "GEXF": gzip.compress(written(nx.write_gexf)),
    "GML": written(nx.write_gml),
    "Pajek": written(nx.write_pajek),
}


@pytest.mark.parametrize("how", SAVED)
def test_every_way_of_saving_gives_the_same_graph(read, how):
    assert links(read(SAVED[how], weight="weight")) == links(GRAPH)


def test_repeats_keep_the_least_length(read):
    content = rows("{1},{0},99", "source,target,weight\n") + BODY
    assert links(read(content, weight="weight", parallel_edges="merge")) == links(GRAPH)


def test_columns_become_attributes_without_being_asked_for(read):
    graph = read("from,to,km,road\na,b,2,A1\nb,a,1,A1\nb,c,,B2\n", directed=False)
    assert graph["a"]["b"] == {"km": 1, "road": "A1"}
    with pytest.raises(ValueError, match=r"\('b', 'c'\) is nan"):
        cb.co_betweenness(graph, "km")


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ('"Lee, Ann",Bo Li\nBo Li,"O""Hara"\n', {}, [("Lee, Ann", "Bo Li"), ("Bo Li", 'O"Hara')]),
        ("Bo Li,a\na,Bo\xa0Li\n", {}, [("Bo Li", "a"), ("a", "Bo Li")]),
        ("u,v\nv,w\n", {}, [("u", "v"), ("v", "w")]),
        ("u,v\nx,y\n", {}, [("x", "y")]),
        ("#py,#c\n#c,rust\n", {}, [("#py", "#c"), ("#c", "rust")]),
        ("Pupil,Friend\n1,2\n2,3\n", {}, [("1", "2"), ("2", "3")]),
        ("1,2,3\n2,3,1\n3,1,2\n", {}, [("1", "2"), ("2", "3"), ("3", "1")]),
        ("p,q,r\na,b,c\n", {"source_column": "R", "target_column": 1}, [("c", "a")]),
        ("Al,Bo\nCy,Di\nDi,Ed", {"source_column": 1}, [("Al", "Bo"), ("Cy", "Di"), ("Di", "Ed")]),
    ],
)
def test_names_and_columns(read, content, options, expected):
    assert list(read(content, directed=True, **options).edges) == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Source,Target,Type\na,b,Directed\nb,c,Undirected\n", {"ab", "bc", "cb"}),
        (",a,b,c\na,-,1,0\nb,0,-,1\nc,0,1,-\n", {"ab", "bc", "cb"}),
        ('*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Arcs\n1 2\n*Edges\n2 3 1 c Red\n', {"ab", "bc", "cb"}),
        ("*Vertices 3\n*Arcslist\n1 2 3\n", {"12", "13"}),
        ("*Vertices 2\n*Matrix\n0 1\n0 0\n", {"12"}),
        ("graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", {"12"}),
    ],
)
def test_a_file_can_say_that_it_is_directed(read, content, expected):
    graph = read(content)
    assert graph.is_directed()
    assert {u + v for u, v in graph.edges} == expected
    assert not read(content, directed=False).is_directed()


def test_half_a_matrix_and_empty_arcs_are_undirected(read):
    assert not read(",a,b,c\na,,1,0\nb,,,1\nc,,,\n").is_directed()
    assert not read("*Vertices 2\n*Arcs\n*Edges\n1 2\n").is_directed()


def test_matrix_market(read):
    from scipy.sparse import coo_array

    file = io.BytesIO()
    mmwrite(file, coo_array(np.array([[0, 2.5, 0], [2.5, 0, 0], [0, 0, 0]])))
    graph = read(file.getvalue())
    assert list(graph) == ["1", "2", "3"]
    assert links(graph) == {frozenset("12"): 2.5}


def test_gml_with_exponents_and_undeclared_parallels(read):
    edges = "edge [ source 1 target 2 value 1e-05 ] edge [ source 1 target 2 value 3 ]"
    graph = read(f'Creator "x"\ngraph\n[ node [ id 1 label "é" ] node [ id 2 label "b" ] {edges} ]')
    assert list(graph.edges(data="value")) == [("é", "b", 1e-5)]


def test_guesses_that_could_lose_a_row_are_reported(read):
    with pytest.warns(UserWarning, match="line 2"):
        assert len(read("a,b\n#tag,a\nb,c\n")) == 3
    with pytest.warns(UserWarning, match="only 'Edges'"):
        assert len(read(workbook(("Ages", [["id", "age"]]), ("Edges", [[1, 2.0]])))) == 2


def zipped(content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", content)
    return file.getvalue()


ENTITIES = '<?xml version="1.0"?>\n<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>\n'
MARKET = "%%MatrixMarket matrix coordinate real general\n"
BROKEN = {
    "line 7: the target name is empty": CLEAN + "a,,1\n",
    "line 7: 'weight' is empty": CLEAN + "a,b,\n",
    "line 7: 'weight' is '-1'": CLEAN + "a,b,-1\n",
    "line 7: 'weight' is 'NA'": CLEAN + "a,b,NA\n",
    "line 7: 4 cell.*quotes": CLEAN + "a,b,1,5\n",
    "line 7: 2 cell.*cut off": CLEAN + "a,b",
    "line 7: a quote is not closed": CLEAN + 'a,b,"1\nc,d,2\n',
    "line 7: the header is repeated": CLEAN + CLEAN,
    "line 7: the text is cut off": CLEAN.encode() + b"Jos\xc3",
    "line 7: a NUL": CLEAN + "\0\0",
    "line 7: .*one decimal mark": CLEAN + 'a,b,"1,5"\n',
    "line 1: .*thousands": 'a,b,"1,500"\n',
    "line 1: .*title": "Friends\n" + BODY,
    "line 1: .*header or an edge.*source_column=": "Pupil,Friend\nAnn,Bo\nBo,Cy\n",
    "line 1: which of.*source_column=": "p,q,r,weight\na,b,c,1\n",
    "line 1: .*matrix without labels": "0,1,1\n1,0,0\n1,0,0\n",
    "line 5: no row for 'null'": matrix().rpartition("null,")[0],
    "line 2: 'x' in column '007'": matrix().replace("1.5", "x", 1),
    "no column 'weight'.*'km'": "from,to,km\na,b,1\n",
    "no edge": "# nothing\n",
    "header but no edge": "source,target\n",
    "gzip data is cut off": SAVED["gzip"][:-9],
    "workbook is cut off": SAVED["xlsx"][:-99],
    r"line \d+: the XML is cut off": SAVED["GraphML"][:-30],
    r"GML is cut off.*line \d+": SAVED["GML"][:-10],
    "line 3: '3' is not a vertex": "*Vertices 2\n*Edges\n1 3\n",
    "Matrix Market file is cut off": MARKET + "2 2 2\n1 2 1\n",
    "line 2: XML entity": ENTITIES + "<graphml>&b;</graphml>",
    "entity declarations": zipped(ENTITIES + "<workbook/>"),
    "99,999,999,999 declared vertices": "*Vertices 99999999999\n*Edges\n",
    "2,000,000,000 declared vertices": MARKET + "2000000000 2000000000 1\n1 2 1\n",
    "entries are declared": MARKET + "9 9 999999999999\n1 2 1\n",
}


@pytest.mark.parametrize("message", BROKEN)
def test_a_broken_file_is_refused_with_the_cause(read, message):
    with pytest.raises(ValueError, match=message):
        read(BROKEN[message], weight="weight")


@pytest.mark.parametrize("pack", [gzip.compress, zipped])
def test_a_decompression_bomb_is_refused(read, monkeypatch, pack):
    monkeypatch.setattr(limits, "_ALWAYS_UNPACKED", 1000)
    with pytest.raises(ValueError, match="limit"):
        read(pack(b"a,b\n" * 1_000_000))
