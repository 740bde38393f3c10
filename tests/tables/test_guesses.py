"""A reading is settled, or else one warning names the options that settle it."""

import ast
import re
from pathlib import Path

import pandas as pd
import pytest
from tabular import arcs

import cobetweenness as cb
from cobetweenness.cli import main

pytestmark = pytest.mark.filterwarnings("error")


def test_signs_reverse_no_edge(read):
    assert arcs(read("from,to,direction\nx,y,-1\ny,z,1\n", directed=True)) == "x>y y>z"


def test_mitab_has_its_ends_first(read):
    names = [f"{kind}ID(s) interactor {end}" for kind in ("", "Alt. ") for end in "AB"]
    content = "#" + "\t".join(names) + "\nq1\tq2\te1\te2\nq2\tq3\te2\te3\nq3\tq1\te3\te4\n"
    assert arcs(read(content)) == "q1-q2 q1-q3 q2-q3"


STREETS = "from,to,oneway,bikes\n1,2,yes,no\n2,3,yes,\n3,4,,-1\n4,5,,\n"
TAGGED = pd.DataFrame(
    [
        (1, 2, '"name"=>"A \\"B\\"","oneway"=>"-1","oneway:bicycle"=>"no"'),
        (2, 3, '"junction"=>"roundabout"'),
        (3, 4, '"junction"=>"roundabout","oneway"=>"no","access"=>"private"'),
        (4, 5, None),
    ],
    columns=["from", "to", "other_tags"],
).astype({"from": str, "to": str})


def test_the_first_direction_that_is_not_blank_decides(read):
    assert arcs(read(STREETS, direction_column="bikes,oneway")) == "1>2 2>1 2>3 4>3 4>5 5>4"
    assert arcs(read(STREETS, direction_column="none")) == "1-2 2-3 3-4 4-5"
    assert arcs(read(STREETS, direction_column="none", directed=True)) == "1>2 2>3 3>4 4>5"
    with pytest.raises(ValueError, match="no column 'cars'"):
        read(STREETS, direction_column="cars,oneway")
    with pytest.raises(ValueError, match="for edge lists and layers"):
        read("digraph { a -> b }", direction_column="none")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "2>1 2>3 3>4 4>3 4>5 5>4"),
        ({"direction_column": "oneway:bicycle,oneway"}, "1>2 2>1 2>3 3>4 4>3 4>5 5>4"),
        ({"where": "access != private"}, "2>1 2>3 4>5 5>4"),
        ({"where": 'name = A "B"'}, "2>1"),
    ],
)
def test_the_keys_of_other_tags_are_columns(options, expected):
    assert arcs(cb.read_graph(TAGGED, **options)) == expected


def test_a_table_of_u_v_and_key_is_directed(read):
    assert arcs(read("u,v,key\n7,8,0\n8,9,0\n")) == "7>8 8>9"


def rows(header, cells):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in cells)


def edges(pairs):
    return " ".join(sorted({"-".join(sorted(map(str, pair))) for pair in pairs}))


# Two of the animals have the same name, and two of the books have the same code.
MEALS = [(3, 3), *((i, i + step) for i in range(1, 11) for step in (1, 2))]
FOOD = [(i, f"n{max(i, 2)}", j, f"n{max(j, 2)}") for i, j in MEALS]
LOANS = [(f"r{i % 7}", f"b{i % 9}", f"c{min(i % 9, 7)}") for i in range(40)]
SORTED = [(f"a{'x' * (i if i > 12 else i // 3)}", f"b{'x' * (i if i > 12 else i % 3)}")
          for i in range(1, 25)]  # fmt: skip
DIETS = [(f"fish {'x' * (i % 7)}y", f"prey {i % 6}", f"kind {i % 2}") for i in range(30)]
PAJEK = "*Vertices 3\n*Edges\n1 2 1\n2 3 1\n1 3 {}\n"
GUESSES = {  # the table, how many of the options in its warning to follow, and the right graph
    "roles": ("follower,followee,n\nx,y,2\nz,y,3\n", 1, "x>y z>y"),
    "some reverses": ("x y\ny x\ny z\n", 1, "x>y y>x y>z"),
    "unequal reverses": ("from,to,trips\nx,y,2\ny,x,3\n", 1, "x>y y>x"),
    "reverses in JSON": (
        '{"nodes": [{"id": "x"}, {"id": "y"}, {"id": "z"}], "links": [{"source": "x", "target": '
        '"y"}, {"source": "y", "target": "x"}, {"source": "y", "target": "z"}]}', 1, "x>y y>x y>z"),
    "directions or signs": ("from,to,dir\nx,y,1\ny,z,-1\n", 1, "x>y z>y"),
    "two-way or a bus's way": ("from,to,dir\nx,y,1\ny,z,0\n", 1, "x>y y>z z>y"),
    "0 and 1 beside lengths": ("from,to,length,paid\nx,y,4,1\ny,z,5,0\n", 1, "x-y"),
    "a code in Pajek": (PAJEK.format(9), 1, "1-2 2-3"),
    "a zero in Pajek": (PAJEK.format(0), 1, "1-2 2-3"),
    "nearly the same things": (rows("reader,book,code", LOANS), 2,
                               edges((r, c) for r, _, c in LOANS)),
    "numbered levels": (rows("eater,level1,level2", DIETS), 2, edges(x[:2] for x in DIETS)),
    "two known pairs": ("from,to,gene1,gene2\nx,y,p,q\ny,z,r,p\nz,w,q,r\n", 2, "p-q p-r q-r"),
    "Cytoscape's names": ("SUID,name\n5,Al Li (pd) Bo\n6,Bo (pd) Cy\n", 3, "Al Li-Bo Bo-Cy"),
    "capitals": ("from,to\nBank,Oval\nBANK,Angel\n", 1, "Angel-Bank Bank-Oval"),
    "two headers": ("giver,taker\nSource,Target\nx,y\n", 2, "x-y"),
    "a header in order": (rows("Ant,Bee", SORTED), 1, edges(SORTED)),
    "numbers as labels": ("0,5,6,7,8,9\n5,0,1,0,0,0\n6,1,0,0,0,0\n7,0,0,0,0,0\n8,0,0,0,0,1\n"
                          "9,0,0,0,1,0\n", 1, "5-6 8-9"),
}  # fmt: skip


@pytest.mark.parametrize("kind", GUESSES)
def test_a_guess_gets_one_warning_whose_options_settle_it(read, kind):
    content, count, expected = GUESSES[kind]
    with pytest.warns(cb.ReadWarning) as said:
        read(content)
    assert len(said) == 1
    advice = re.findall(r"(\w+)=('[^']*'|True|False)", str(said[0].message))[:count]
    assert arcs(read(content, **{name: ast.literal_eval(x) for name, x in advice})) == expected


def test_names_that_merge_vertices_are_doubted_beside_ids(read):
    with pytest.warns(cb.ReadWarning, match="source_column='eater' and target_column='food'"):
        read(rows("eater,eater name,food,food name", FOOD))


SETTLED = {
    "every row has its reverse": ("ego,alter\nx,y\ny,x\n", "x-y"),
    "equal reverses": ("from,to,trips,id\nx,y,2,7\ny,z,3,8\ny,x,2,9\nz,y,3,6\n", "x-y y-z"),
    "a road's directions": ("link_id,from,to,dir\n7,x,y,1\n8,y,z,-1\n", "x>y z>y"),
    "0 beside 1 and -1": ("from,to,dir\nw,x,0\nx,y,1\ny,z,-1\n", "w>x x>w x>y z>y"),
    "cells that say Source": ("tf,gene,n,as,is\np,q,2,Source,Target\nq,r,3,Source,Target\n",
                              "p-q q-r"),
    "underscores": (",St_Ives,Ely\nSt Ives,0,3\nEly,3,0\n", "Ely-St Ives"),
    "marks": (",p,q,r\np,,X,X\nq,,,X\nr,X,,\n", "p>q p>r q>r r>p"),
}  # fmt: skip


@pytest.mark.parametrize("kind", SETTLED)
def test_what_is_settled_gets_no_warning(read, kind):
    content, expected = SETTLED[kind]
    assert arcs(read(content)) == expected


def test_a_measure_settles_the_direction_of_its_frame():
    frame = pd.DataFrame({"sender": [1, 3], "receiver": [2, 2]})
    with pytest.warns(cb.ReadWarning, match="give directed=True"):
        cb.flows(frame)
    assert cb.flows(frame, directed=True).vertices[2] == 0
    assert cb.flows(frame, directed=False).vertices[2] == 1


@pytest.mark.parametrize(
    ("cells", "expected"),
    [("2.500 0,5", [2500, 0.5]), ("2.500 0.25", [2.5, 0.25]), ("1.002.003 4", [1002003, 4])],
)
def test_nodes_and_trips_read_a_number_alike(read, tmp_path, cells, expected):
    first, second = cells.split()
    (tmp_path / "n.csv").write_text(f"id;jobs\nx;{first}\ny;{second}\n")
    (tmp_path / "d.csv").write_text(f"from;to;trips\nx;y;{first}\ny;x;{second}\n")
    graph = read("from,to\nx,y\n", node_table=tmp_path / "n.csv")
    assert [jobs for _, jobs in graph.nodes(data="jobs")] == expected
    assert list(cb.read_demand(tmp_path / "d.csv").values()) == expected


def test_a_node_tables_points_may_mark_thousands(read, tmp_path):
    (tmp_path / "n.csv").write_text("id;jobs\nx;2.500\ny;4\n")
    with pytest.warns(cb.ReadWarning, match=r"n.csv: line 2.*thousands; write its numbers"):
        read("from,to\nx,y\n", node_table=tmp_path / "n.csv")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("d.tntp", "From To Volume\na b 4\n"),
        ("d.csv", 'from,to,trips\na,b,"1,200"\n'),
        ("d.csv", "a x\t2\nb x\t3\n"),
        ("d.csv", "a,b,1\nb,c\nc,d,1\n"),
        ("d.csv", "4,1,0\n1,7,2\n0,2,5\n"),
    ],
)
def test_a_file_of_trips_is_not_told_the_options_of_a_network(run, capsys, name, content):
    Path(name).write_text(content)
    with pytest.raises((ValueError, cb.ReadWarning)) as said:
        cb.read_demand(name)
    assert not re.search(r"[a-z]=", str(said.value).replace("amount=", ""))
    main(["flows", "path.csv", "--directed", "--weight", "km", "--demand", name])
    told = [line for line in capsys.readouterr().err.splitlines() if name in line]
    assert told
    assert not re.search("--(?!demand)", " ".join(told))


def test_explain_returns_what_the_command_prints(run):
    Path("t.csv").write_text("sender,receiver,calls\nx,y,2\nz,y,4\n")
    printed, text = run("explain t.csv --strength calls"), cb.explain("t.csv", strength="calls")
    as_flags = text.replace("directed=True", "--directed").replace("directed=False", "--undirected")
    assert as_flags + "\n" == printed.err + printed.out
    assert repr(text) == text
    assert "line 3: z -- y, length 0.25" in text
    assert "warning: the edges were read as undirected" in text
    assert re.search(r"\noneway +direction +-1, no\n", cb.explain(TAGGED))
    with pytest.raises(TypeError, match="wieght"):
        cb.explain("t.csv", wieght="calls")


def test_more_loops_than_chance_gives_do_not_suggest_two_modes(read):
    meals = [(i, j) for i in range(1, 13) for j in (i + 1, *([i] if i % 3 else []))]
    assert len(read(rows("eater,food", meals), directed=True)) == 13


def test_rows_are_doubted_only_while_no_amount_is_chosen(read):
    content = "from,to,km,paid\nx,y,4,1\ny,z,5,0\n"
    with pytest.warns(cb.ReadWarning, match="for all, where='paid != -1'"):
        read(content)
    assert arcs(read(content, where="paid != -1")) == "x-y y-z"
    assert arcs(read(content, weight="km")) == "x-y y-z"
    with pytest.warns(cb.ReadWarning, match="closed = false"):
        read(content.replace("paid", "closed"), weight="km")


def test_a_few_zeros_among_several_columns_leave_no_doubt(read):
    games = [(f"t{i}", f"t{i + 1}", i % 4, i % 5, i % 6) for i in range(20)]
    assert len(read(rows("from,to,goals,corners,fouls", games)).edges) == 20


def test_advice_on_amounts_that_are_no_numbers_can_be_followed(read):
    content, where = "from,to,n\nw,x,2\nx,y,\ny,z,>100\n", []
    for _ in range(2):
        with pytest.raises(ValueError, match="leaves out such rows") as said:
            read(content, strength="n", where=where)
        where += re.findall("where='(.*)' leaves", str(said.value))
    assert arcs(read(content, strength="n", where=where)) == "w-x"


def test_a_matrix_without_shared_names_is_told_to_name_them_alike(read):
    with pytest.warns(cb.ReadWarning, match="name them alike$"):
        read(",p,q,r\nx,0,1,2\ny,1,0,0\nz,3,1,0\n")


def test_a_column_of_empty_ends_suggests_another_delimiter(read):
    with pytest.raises(ValueError, match="wrong mark, give delimiter"):
        read("x,y;\ny,z;\nz,w;a\n", delimiter=";")


def test_a_long_list_of_possible_weights_shows_that_it_is_cut(run):
    Path("t.csv").write_text(rows("from,to," + ",".join("abcdefghi"), [("x", "y", *range(2, 11))]))
    assert "'h', …)" in run("explain t.csv").err


def test_a_name_and_its_alias_are_doubted_as_ends(read):
    content = rows("street,code,x", [(f"s{i % 4}", f"c{i % 4}", i + 0.5) for i in range(20)])
    with pytest.warns(cb.ReadWarning, match="only describes the other.*source_column"):
        read(content)
    assert len(read(content, source_column="street", target_column="code").edges) == 4


def test_a_target_column_that_is_named_twice_is_warned_of(read):
    content = "bill,signer,signer\nA,x,y\nB,y,z\n"
    with pytest.warns(cb.ReadWarning, match="only the first was read.*target_column='2,3'"):
        read(content, source_column="bill", target_column="signer")
    assert len(read(content, source_column="bill", target_column="2,3").edges) == 4


def test_any_amount_that_differs_by_direction_is_a_sign_of_direction(read):
    with pytest.warns(cb.ReadWarning, match="reverses differ in 'passes'.*directed=True"):
        read("from,to,passes\na,b,10\nb,a,4\nb,c,7\nc,b,7\n")
