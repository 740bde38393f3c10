"""Every column has a role, and each warning names the option that gives the right graph."""

import ast
import io
import re
import shlex
import warnings
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from tabular import arcs, workbook

import cobetweenness as cb
from cobetweenness.backend import functions as cb_backend
from cobetweenness.cli import main

pytestmark = pytest.mark.filterwarnings("error")

RING = [(i, i % 12 + 1) for i in range(1, 13)]
RING_ARCS = arcs(nx.Graph((str(u), str(v)) for u, v in RING))


def ring(template, header=""):
    return header + "".join(template.format(u=u, v=v, i=100 + u) + "\n" for u, v in RING)


def ring_matrix():
    rows = nx.to_numpy_array(nx.Graph(RING), range(1, 13), int).tolist()
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


WITH_HEADER = {
    "an end's attribute": ("who,whom,age1,age2\na,b,1,2\nb,c,2,3\nc,d,3,2\n", "a-b b-c c-d"),
    "sexes": ("focal,other,fs,os\n1,2,F,M\n2,3,M,M\n3,4,M,F\n", "1-2 2-3 3-4"),
    "a date is no end": ("asker,helper,day\n7,8,2020-01-05\n8,9,2020-01-06\n", "7-8 8-9"),
    "the links' own numbers": (ring("{u},{u},{v},x", "no,fbus,tbus,kind\n") + "13,1,2,y\n",
                               RING_ARCS),
    "two buses": ("name,hv_bus,lv_bus,mva\nT1,5,6,40\nT2,7,8,63\n", "5-6 7-8"),
    "twins from 0": ("name,bus0,bus1\n1,5,6\n2,6,7\n", "5-6 6-7"),
    "nominations": ("name,friend1,friend2\nAl,Bo,Cy\nBo,Cy,\nCy,Al,\n", "Al-Bo Al-Cy Bo-Cy"),
    "nominations first": ("friend2,friend1,name\nCy,Bo,Al\n,Cy,Bo\n,Al,Cy\n", "Al-Bo Al-Cy Bo-Cy"),
    "a survey's codes": ("id,p1,p2,p3\n1,2,3,0\n2,3,999,0\n3,1,0,0\n", "1-2 1-3 2-3"),
    "an id and two ends": ("id,node1,node2\n1,2,3\n2,3,1\n3,1,4\n", "1-3 1-4 2-3"),
    "oneway": ("from,to,oneway\n1,2,yes\n2,3,no\n3,4,\n5,4,-1\n", "1>2 2>3 3>2 3>4 4>3 4>5"),
    "no one-way row": ("u,v,oneway\na,b,False\nb,c,False\n", "a-b b-c"),
    "Geofabrik's oneway": ("u,v,oneway\n1,2,F\n3,2,T\n3,4,B\n", "1>2 2>3 3>4 4>3"),
    "OSMnx's footpaths": ("u,v,key,oneway\n1,2,0,False\n2,1,0,False\n", "1>2 2>1"),
    "direction": ("a_node,b_node,direction\n1,2,1\n2,3,0\n1,3,-1\n", "1>2 2>3 3>1 3>2"),
    "is_directed": ("from,to,is_directed\n1,2,1\n2,3,0\n", "1>2 2>3 3>2"),
    "dir_flag is of the geometry": ("from_node_id,to_node_id,dir_flag\n1,2,1\n2,3,-1\n", "1>2 2>3"),
    "reverse_cost": ("source,target,cost,reverse_cost\n1,2,1,-1\n2,3,-1,1\n3,4,-1,-1\n", "1>2 3>2"),
    "tolls say nothing of edges": ("from,to,length,toll\n1,2,5,0\n2,3,5,3\n", "1-2 2-3"),
    "surnames first": ('from,to\n"Lee, Al","Ng, Bo"\n"Ng, Bo",Cy\n', "Cy-Ng, Bo Lee, Al-Ng, Bo"),
    "digits apart": ("from,to\n1-2,12\n12,x\n", "1-2-12 12-x"),
}  # fmt: skip
FILES_ONLY = {
    "contacts": ("20 1 2 A B\n20 3 4 C A\n40 2 3 B C\n60 4 5 A D\n", "1-2 2-3 3-4 4-5"),
    "a header of new words": (ring("n{u},n{v}", "hero,foe\n") + ring("n{v},n{u}"),
                              re.sub(r"(\d+)", r"n\1", RING_ARCS)),
    "columns called by years": ("P,Q,cost,1995\n1,2,7.5,1\n2,3,8.5,1\n", "1-2 2-3"),
    "a header above dates": ("Day,won,lost\n2020-01-01,a,b\n2020-01-01,b,c\n", "a-b b-c"),
    "names like twins": ("CSa,CSb,bridge\nCSc,CSd,bridge\n", "CSa-CSb CSc-CSd"),
    "a legend beside a table": ("from,to,,\na,b,,1 = kin\nb,c,,\n", "a-b b-c"),
    "one sheet fits": (workbook(("P", [["id", "age"]]), ("L", [["from", "to"], [1, 2]])), "1-2"),
    "no row names": ("p,q,r\n0,1,0\n0,0,1\n0,0,0\n", "p>q q>r"),
    "no names": (ring_matrix(), RING_ARCS),
    "someone did not answer": (",a,b,c\na,0,1,0\nb,NA,NA,NA\nc,0,1,0\n", "a>b c>b"),
    "headings in capitals": (",A,B\na,0,1\nb,1,0\n", "a-b"),
    "R's dots": (",Red.Oak,X2\nRed Oak,0,1\n2,1,0\n", "2-Red Oak"),
    "only the senders have rows": (",a,b,c\na,0,2,0\nb,0,0,3\n", "a>b b>c"),
    "totals": (",a,b,Total\na,0,2,2\nb,2,0,2\nTotal,2,2,4\n", "a-b"),
    "a note beside a sheet": (workbook(("A", [["from", "to"], ["a", "b", None, "see 3"]])), "a-b"),
}  # fmt: skip


@pytest.mark.parametrize("kind", WITH_HEADER | FILES_ONLY)
def test_names_and_values_agree(read, kind):
    content, expected = (WITH_HEADER | FILES_ONLY)[kind]
    assert arcs(read(content)) == expected


@pytest.mark.parametrize("backend", [None, "numpy_nullable", "pyarrow"])
@pytest.mark.parametrize("kind", WITH_HEADER)
def test_a_frame_is_read_as_its_file_is(kind, backend):
    content, expected = WITH_HEADER[kind]
    frame = pd.read_csv(io.StringIO(content), **({"dtype_backend": backend} if backend else {}))
    graph = cb.read_graph(frame)
    direct = type(graph)(edge[:2] for edge in cb.flows(frame).edges)
    for found in (graph, direct):
        assert arcs(nx.relabel_nodes(found, lambda x: str(x).removesuffix(".0"))) == expected


DOUBTFUL = {
    "0 and 1": ("from,to,advice\na,b,1\na,c,0\n", "", "a-b"),
    "true and false": ("from,to,friend\na,b,TRUE\na,c,FALSE\n", "", "a-b"),
    "zeros": ("passengers,origin,dest,month\n0,a,b,1\n9,b,c,2\n", "", "b-c"),
    "closed": ("from,to,length,closed\na,b,1,yes\nb,c,1,no\n", "", "b-c"),
    "uses": ('from,to,allowed_uses\na,b,"auto, bike"\nb,c,walk\nc,d,\n', "", "a-b c-d"),
    "years": ("p,q,from,to\na,b,1990,1995\nb,c,1995,1999\n", "", "a-b b-c"),
    "two modes": ("person_id,event_id\n1,1\n2,1\n", "", "column 1-row 1 column 1-row 2"),
    "NA": ("from,to\na,b\nc,NA\n", "", "a-b"),
    "a blank": ("from,to\n1,2.0\n3,\n", "", "1-2"),
    "units": (ring("{u},{v}", "from,to\nint,int\n"), "", RING_ARCS),
    "punctuation": ("from,to\nSt. Ann,b\nSt Ann,c\n", "", "St. Ann-b St. Ann-c"),
    "several names": ("from,to\na,b; c\nb,c\n", "", "a-b a-c b-c"),
    "correlations": (",a,b,c\na,1,.5,-.2\nb,.5,1,.4\nc,-.2,.4,1\n", "", "a-b b-c"),
    "a matrix's codes": (",a,b,c\na,0,1,9\nb,1,0,9\nc,9,9,0\n", "", "a-b"),
    "a class for an end": ("a,N,x\nb,N,y\nb,N,z\n", "", "a-x b-y b-z"),
    "both ends in a cell": (ring("{u}-{v},wide", "link,gauge\n"), "--header", RING_ARCS),
    "a unit for a length": ("from,to,d\nid,id,km\na,b,1\n", "--weight d", "a-b"),
    "nines for no link": (",a,b,c\na,0,3,9999\nb,3,0,2\nc,9999,2,0\n", "", "a-b b-c"),
    "codes in a list": ("1 2 1 1\n2 3 1 1\n1 3 9 1\n3 4 10 2\n", "", "1-2 2-3"),
    "a closed link": ("from,to,time\na,b,1\nb,c,inf\n", "--weight time", "a-b"),
    "a length each way": ("from,to,km\na,b,1\nb,a,9\n", "--weight km", "a>b b>a"),
    "ragged": ("1 2 x\n2 3 x y z\n3 4 x\n", "", "1-2 2-3 3-4"),
}
OPTION = r"""--where ('[^']*')|--(source|target)-column \w+|--name-separator.\S+|"""
OPTION += r"--(two-mode|merge-names|directed)"


def command(capsys, *words):
    main(["t.csv", "--edges", "--flows", "-o", "out.graphml", *words])
    return capsys.readouterr().err


@pytest.mark.parametrize("kind", DOUBTFUL)
def test_following_the_message_gives_the_right_graph(run, capsys, kind):
    content, options, expected = DOUBTFUL[kind]
    Path("t.csv").write_text(content)
    message = command(capsys, *options.split()).splitlines()
    (said,) = [line for line in message if re.search("(warning|error): ", line)]
    advice = " ".join(found[0] for found in re.finditer(OPTION, said))
    assert not re.search("warning|error", command(capsys, *shlex.split(f"{options} {advice}")))
    graph = nx.read_graphml("out.graphml")
    assert arcs((nx.DiGraph if graph.is_directed() else nx.Graph)(graph)) == expected
    assert not {"NA", ""} & set(graph)


def messages_of(function, *arguments, **options):
    """The warnings of a call, which must all be about reading, and its error."""
    errors = []
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            function(*arguments, **options)
        except ValueError as error:
            errors.append(str(error))
    assert {(x.category, x.filename) for x in caught} <= {(cb.ReadWarning, __file__)}
    return [str(x.message) for x in caught] + errors


def as_keywords(flags):
    words = [word.removeprefix("--") for word in flags.split()]
    return dict(zip(words[::2], [*words[1::2], True], strict=False))


@pytest.mark.parametrize("kind", DOUBTFUL)
def test_following_the_message_in_python_gives_the_right_graph(run, kind):
    content, flags, expected = DOUBTFUL[kind]
    options = as_keywords(flags)
    Path("t.csv").write_text(content)
    (said,) = messages_of(cb.read_graph, "t.csv", **options)
    keywords = "where|source_column|target_column|name_separator|two_mode|merge_names|directed"
    for keyword, value in re.findall(rf"\b({keywords})=('[^']*'|True|\d+)", said)[::-1]:
        options[keyword] = ast.literal_eval(value)
    assert arcs(cb.read_graph("t.csv", **options)) == expected


LINES = 'name,shape\na,"LINESTRING (0 0, 100 0)"\nb,"LINESTRING (100.1 0, 200 0)"\n'
WITH_MESSAGES = [(content, flags) for content, flags, _ in DOUBTFUL.values()] + [
    ("p,q,r,weight\na,b,c,1\n", ""),
    ("from,to\na,NA\nNA,b\n", ""),
    ("from,to,oneway\na,b,yes\nb,c,maybe\n", ""),
    ('from,to,km\na,b,"1,200"\n', "--weight km"),
    ("from,to,n\na,b,1\na,b,2\n", "--strength n"),
    ("from,to\na,b\n", "--label name"),
    ("from,to\na,b\n", "--relation 2"),
    ("from,to\na,b\n", "--where from"),
    ("from,to,km\na,b,1\n", "--weight km --repeats sum"),
    ("graph { a -- b }", "--directed"),
    ("graph { a -- b }", "--header"),
    ("graph { a; b }", ""),
    ("4 3\n1 2\n2 3\n2 4\n", ""),
    (LINES, ""),
]


@pytest.mark.parametrize(("content", "flags"), WITH_MESSAGES)
def test_options_are_named_as_the_caller_types_them(run, capsys, content, flags):
    Path("t.csv").write_text(content)
    in_python = messages_of(cb.read_graph, "t.csv", **as_keywords(flags))
    assert in_python
    in_python += messages_of(cb.read_demand, "t.csv")
    frame = pd.read_csv("t.csv", on_bad_lines="skip")
    in_python += messages_of(cb.read_graph, frame) + messages_of(cb.flows, frame)
    assert not re.search("--[a-z]|in Python", " ".join(in_python))
    in_command = command(capsys, *flags.split())
    assert re.search("warning|error", in_command)
    assert not re.search(r"(?<![-a-z])[a-z_]+=|in Python|read_graph", in_command)


def test_trips_and_turns_warn_as_graphs_do():
    roads = nx.DiGraph([(1, 2), (2, 3), (1, 3)], zone_nodes={"1": [2], "3": [1]})
    trips = pd.DataFrame({"origin": [1], "destination": [3], "trips": [5]})
    turns = pd.DataFrame({"from": [1], "via": [2], "to": [3], "penalty": [4]})
    (said,) = messages_of(cb.read_demand, trips, roads)
    assert "by='zone'" in said
    (said,) = messages_of(cb.flows, roads, demand=trips)
    assert "read_demand's by='zone'" in said
    (said,) = messages_of(cb.read_turns, turns, roads)
    assert "penalty" in said


def test_lengths_that_were_read_are_not_forgotten_in_silence(read):
    graph = read("from,to,km,hours\na,b,1,1\nb,c,1,1\na,c,9,1\n", weight="km")
    for some in (graph, graph.subgraph("abc")):
        with pytest.warns(cb.CoBetweennessWarning, match="hops are counted; pass weight='km'"):
            assert cb.flows(some).vertices["b"] == 0
    assert cb.flows(graph, "km").vertices["b"] == 1
    assert cb.flows(graph, "hours").vertices["b"] == 0
    assert cb_backend.betweenness_centrality(graph)["b"] == 0


def test_a_frame_warns_as_its_file_does():
    frame = pd.DataFrame({"from": [1, 1], "to": [2, 3], "advice": [1, 0]})
    with pytest.warns(cb.ReadWarning, match="read_graph's where='advice > 0'"):
        cb.co_betweenness(frame)
    graph = cb.read_graph(frame, where="advice > 0")
    assert (list(graph), list(graph.edges)) == ([1, 2, 3], [(1, 2)])


LOG = (
    'from,to,n,ok,day,tags\na,b,1,yes,2020-01-05,"x, y"\nb,c,2.0,no,2020-02-01,y\nc,d,NA,yes,,xy\n'
)


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        (["n = 2"], "b-c"),
        (["n!=2"], "a-b c-d"),
        (["N < inf"], "a-b b-c"),
        (["3 >= 1", "ok = true"], "a-b"),
        (["ok > 0"], "a-b c-d"),
        (["day <= 2020-01"], "a-b"),
        (["tags has x"], "a-b"),
        (["'tags' = 'x, y'"], "a-b"),
        (["from != a"], "b-c c-d"),
    ],
)
def test_conditions(read, where, expected):
    with warnings.catch_warnings(action="ignore"):
        graph = read(LOG, where=where)
    assert (arcs(graph), len(graph)) == (expected, 4)


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("n", "COLUMN OP VALUE"),
        ("n => 1", "COLUMN OP VALUE"),
        ("m > 1", "no column 'm'"),
        ("tags > 1", "line 2: 'x, y' is not a number"),
        ("n > __import__('os')", "needs a number"),
        ("tags = z", "no row has.*'xy'"),
    ],
)
def test_bad_conditions(read, where, message):
    with pytest.raises(ValueError, match=message):
        read(LOG, where=where)


def test_conditions_work_on_every_format(read):
    assert arcs(read("graph { a -- b [km=1]; b -- c [km=5] }", where="km < 2")) == "a-b"


def test_a_two_way_row_gives_both_arcs_unless_the_table_lists_both(read):
    def lengths(content, **options):
        graph = read(f"u,v,km,oneway\n{content}", weight="km", parallel_edges="merge", **options)
        return {u + v: x for u, v, x in graph.edges(data="km")}

    both = "a,b,1,no\nb,a,9,no\nb,c,1,yes\n"
    assert lengths(both) == {"ab": 1, "ba": 9, "bc": 1}
    assert lengths(both, where="km < 9") == {"ab": 1, "bc": 1}
    crescent = lengths(both + "c,d,1,no\nd,e,1,no\ne,f,1,no\n")
    assert (crescent["ab"], crescent["ba"]) == (1, 1)


def test_the_way_back_has_its_own_cost(read):
    content = "source,target,cost,reverse_cost\n1,2,3,7\n2,3,-1,5\n"
    expected = [("1", "2", 3), ("2", "1", 7), ("3", "2", 5)]
    assert list(read(content, weight="cost").edges(data="cost")) == expected
    frame = pd.read_csv(io.StringIO(content))
    assert cb.flows(frame, "cost", cutoff=5).total == 2


def test_repeats_add_up(read):
    content = "from,to,calls\na,b,1\na,b,3\nb,c,2\n"
    with pytest.warns(UserWarning, match="line 3.*repeats='sum'"):
        read(content, strength="calls")
    assert read(content, strength="calls", repeats="sum")["a"]["b"] == {"calls": 4, "1/calls": 0.25}
    graph = read(content, repeats="sum")
    assert [x for *_, x in graph.edges(data="1/repeats")] == [0.5, 1]
    with pytest.raises(ValueError, match="cannot go with weight="):
        read(content, weight="calls", repeats="sum")


def test_no_edge_is_said(read):
    with pytest.warns(UserWarning, match="no edge"):
        read("graph { a; b }")


def test_labels_come_from_a_node_table_or_sheet(read, tmp_path):
    nodes = [["Id", "Name", "zip"], [1, "Al", "007"], [2, "Bo", "1"], [3, "Bo", "2"]]
    (tmp_path / "nodes.csv").write_text("".join(",".join(map(str, x)) + "\n" for x in nodes))
    book = workbook(("Nodes", nodes), ("Edges", [["from", "to"], [1, 2], [2, 3]]))
    frame = pd.DataFrame(nodes[1:], columns=nodes[0]).set_index("Id")
    for graph in (
        read("from,to\n1,2\n2,3\n", node_table=tmp_path / "nodes.csv", label="name"),
        read("from,to\n1,2\n2,3\n", node_table=frame, label="Name"),
        read(book, label="Name"),
    ):
        assert arcs(graph) == "Al-Bo (2) Bo (2)-Bo (3)"
        assert graph.nodes["Al"] == {"Name": "Al", "zip": "007", "id": "1"}
        assert cb.flows(graph).vertices["2"] == 1
    with pytest.raises(ValueError, match=r"'Title' is not an attribute.*node_table="):
        read("from,to\n1,2\n", label="Title")


def test_a_frame_may_be_a_matrix():
    square = pd.DataFrame([[0, 2], [2, 0]], [5, 6], [5, 6]).convert_dtypes()
    assert list(cb.read_graph(square).edges(data="weight")) == [(5, 6, 2)]
    assert cb.flows(square, True).total == 1
    events = pd.DataFrame([[1, 0, 0], [1, 0, 1]], ["al", "bo"], ["x", "y", "z"])
    assert arcs(cb.read_graph(events)) == "al-x bo-x bo-z"


def test_explain_shows_the_roles_and_computes_nothing(run):
    Path("t.csv").write_text("link_id,to,from,km,oneway,name\n7,b,a,2,no,High St\n8,c,b,3,yes,\n")
    out = run("t.csv --weight km --explain -o out.csv").out
    roles = dict(re.split(r"  +", line)[:2] for line in out.splitlines()[1:7])
    assert roles == {
        "link_id": "id",
        "to": "target",
        "from": "source",
        "km": "length",
        "oneway": "direction",
        "name": "carried along",
    }
    assert "line 2: b -> a, length 2" in out
    assert "3 directed edges" in out
    assert not Path("out.csv").exists()


def test_a_frames_dates_compare_as_a_files_do():
    frame = pd.read_csv(io.StringIO(LOG), parse_dates=["day"])[["from", "to", "day"]]
    assert arcs(cb.read_graph(frame, where="day != 2020-01-05")) == "b-c c-d"


def test_gmns_links_without_a_direction_are_doubted(read, tmp_path):
    (tmp_path / "node.csv").write_text("node_id\n1\n2\n")
    with pytest.warns(UserWarning, match="directed=True or directed=False"):
        read("from_node_id,to_node_id\n1,2\n", "link.csv")
    assert cb.read_graph(tmp_path).is_directed()
