"""Tables of turns, GMNS's uses, and OMX matrices."""

import math
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from cases import shared_file

import cobetweenness as cb

pd = pytest.importorskip("pandas")
LINKS = "link_id,from,to,oneway,km\n12,1,2,no,1\n23,2,3,yes,1\n24,2,4,yes,1\n43,4,3,yes,2\n"
LEFT, RIGHT, BACK = ((("1", "2"), ("2", end)) for end in "341")


@pytest.fixture
def turns(read, tmp_path):
    def run(text, graph=None, **options):
        (tmp_path / "t.csv").write_text(text)
        return cb.read_turns(tmp_path / "t.csv", graph or read(LINKS), **options)

    return run


def test_movements_ban_the_other_turns_at_their_nodes(turns, read):
    text = "node_id,ib_link_id,ob_link_id,penalty\n2,12,24,7\n2,12,24,9\n2,12,12,\n"
    assert turns(text) == turns(text, read(LINKS).copy()) == {LEFT: math.inf}
    assert turns(text, penalty="penalty") == {LEFT: math.inf, RIGHT: 7}
    assert turns(text, read(LINKS, where="link_id != 24")) == {LEFT: math.inf}


def test_listed_turns_are_banned_or_priced(turns):
    assert turns("from,via,to\n1,2,3\n") == turns("from_link,to_link\n12,23\n") == {LEFT: math.inf}
    text = "From Node;Via Node;To Node;delay\n1;2;3;\n1;2;4;0,5\n1;2;1;inf\n"
    assert turns(text, penalty="delay") == {LEFT: math.inf, RIGHT: 0.5, BACK: math.inf}
    with pytest.warns(UserWarning, match="give penalty='delay'"):
        assert turns(text) == {LEFT: math.inf, BACK: math.inf}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,via,to\n1,2,9\n", "line 2: unknown vertex '9'"),
        ("from,via,to\n3,2,4\n", r"line 2: there is no edge \('3', '2'\)"),
        ("ib_link_id,ob_link_id\n12,99\n", "line 2: no link has the id '99'"),
        ("ib_link_id,ob_link_id\n12,43\n", "line 2: the links '12' and '43' do not adjoin"),
        ("from,via,to,cost\n1,2,3,-1\n", "line 2: 'cost' is '-1'"),
        ("from,via,to,type\n1,2,3,only_left_turn\n", "the only ones allowed"),
        ("x,y\n1,2\n", "needs the columns from, via and to"),
    ],
)
def test_bad_turns_name_their_line(turns, text, message):
    with pytest.raises(ValueError, match=message):
        turns(text)


def test_the_command_obeys_turns_and_bends(run):
    Path("links.csv").write_text(LINKS)
    Path("nodes.csv").write_text("id,x,y\n1,0,0\n2,1,0\n3,1,1\n4,2,0\n")
    Path("t.csv").write_text("from,via,to,delay\n1,2,3,5\n")
    line = "links.csv --weight km --edges --flows --sources 1 --targets 3 --format csv"
    assert "4,3,1.0" in run(f"{line} --turns t.csv --turn-penalty delay").out
    assert "2,3,1.0" in run(f"{line} --turns t.csv").out
    assert "load of 0\n" in run(f"{line} --node-table nodes.csv --bend 1 --cutoff 91").err
    assert "bend needs positions" in run(f"{line} --bend 1", 1).err
    assert "do not go with pairs" in run("links.csv --turns t.csv --turn-penalty 4", 1).err


def test_limas_movements_in_any_order():
    folder = shared_file("gmns-lima")
    links, moves = (
        pd.read_csv(folder / name).sample(frac=1, random_state=1)
        for name in ("link.csv", "movement.csv")
    )
    found = cb.flows(links, "length", directed=True, turns=cb.read_turns(moves, links))
    assert found.total == pytest.approx(4_977_363)
    assert found.edges.by_row() @ links["length"] == pytest.approx(300_463_084_630, rel=1e-12)


def write_omx(path, lookups, **matrices):
    with pytest.importorskip("h5py").File(path, "w") as file:
        for name, matrix in matrices.items():
            file[f"data/{name}"] = matrix
        for name, zones in lookups.items():
            file[f"lookup/{name}"] = zones
    return path


def test_omx_goes_by_its_mapping(tmp_path):
    path, trips = tmp_path / "od.omx", np.array([[0, 5], [7, 0]])
    write_omx(path, {"district": [1, 1], "taz": [30, 10]}, car=trips, bus=trips * 2.0)
    assert cb.read_demand(path, nx.Graph([(10, 30)]), amount="bus") == {(30, 10): 10, (10, 30): 14}
    for options, message in (({}, "amount="), ({"amount": "van"}, "no matrix 'van'")):
        with pytest.raises(ValueError, match=message):
            cb.read_demand(path, **options)
    with pytest.raises(ValueError, match="which of its matrices"):
        cb.read_demand(write_omx(path, {"taz": [1, 2]}, distance=trips, free_flow_time=trips))
    with pytest.warns(UserWarning, match="'time' is taken as trips"):
        cb.read_demand(write_omx(path, {"taz": [1, 2]}, time=trips))
    with pytest.warns(UserWarning) as said:
        assert cb.read_demand(write_omx(path, {}, car=[[0, 5], [math.nan, 0]])) == {("1", "2"): 5}
    assert "numbered from 1" in str(said[0].message) and "no value" in str(said[1].message)
    with pytest.raises(ValueError, match="from '1' to '2' is -5"):
        cb.read_demand(write_omx(path, {"zone": [1, 2]}, car=-trips))
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(ValueError, match="cut off"):
        cb.read_demand(path)


def set_attributes(path, **attributes):
    with pytest.importorskip("h5py").File(path, "a") as file:
        for name, own in attributes.items():
            file["data/trips" if name == "trips" else f"lookup/{name}"].attrs.update(own)
    return path


@pytest.mark.filterwarnings("error")
def test_omx_lookups_may_be_for_one_side(tmp_path):
    lookups, trips = {"home": [1, 2], "shop": [8, 9]}, [[5, 0], [0, 7]]
    path = write_omx(tmp_path / "od.omx", lookups, trips=trips)
    set_attributes(path, home={"DIM": 0}, shop={"dim": [1]})
    assert cb.read_demand(path) == {("1", "8"): 5, ("2", "9"): 7}
    write_omx(path, {"home": [1], "shop": [8, 9]}, trips=[[3, 4]])
    assert cb.read_demand(path) == {("1", "8"): 3, ("1", "9"): 4}
    with pytest.raises(ValueError, match="no lookup names its columns"):
        cb.read_demand(write_omx(path, {"home": [1]}, trips=[[3, 4]]))
    set_attributes(write_omx(path, {"home": [1, 2]}, trips=trips), home={"DIM": 0})
    with pytest.warns(UserWarning, match="only for the rows"):
        cb.read_demand(path)


def test_omx_lookups_can_be_chosen(run):
    path = write_omx("od.omx", {"new": [b"a", b"c"], "old": [b"e", b"d"]}, trips=[[0, 5], [0, 0]])
    with pytest.raises(ValueError, match="choose one, as in lookup='new'"):
        cb.read_demand(path)
    assert cb.read_demand(path, lookup="old") == {("e", "d"): 5}
    assert cb.read_demand(path, lookup="new,old") == {("a", "d"): 5}
    with pytest.raises(ValueError, match="no lookup 'taz'"):
        cb.read_demand(path, lookup="taz")
    line = "flows path.csv --directed --demand od.omx --format csv"
    assert "--demand-lookup new" in run(line, 1).err
    assert "\nb,5.0," in run(f"{line} --demand-lookup new").out


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("missing", [1e20, -0.1, math.nan])
def test_omx_declares_its_missing_values(tmp_path, missing):
    trips = np.array([[0, 3, 2], [missing, 0, 0], [0, 0, 0]], np.float32)
    path = write_omx(tmp_path / "od.omx", {"zone": [4, 5, -1]}, trips=trips)
    set_attributes(path, trips={"NA": [missing]})
    assert cb.read_demand(path) == {("4", "5"): 3, ("4", "-1"): 2}
    with pytest.warns(UserWarning, match="2 trips are left out"):
        assert cb.read_demand(set_attributes(path, zone={"NA": -1})) == {("4", "5"): 3}


def write_gmns(folder, uses, **tables):
    """A star whose edge i joins node 0 and node i, in both directions."""
    rows = [f'{i},0,{i},false,"{own}",NaN' for i, own in enumerate(uses, 1)]
    header = "link_id,from_node_id,to_node_id,directed,allowed_uses,name"
    for name, text in (tables | {"link": "\n".join([header, *rows])}).items():
        (folder / f"{name}.csv").write_text(text)
    return folder


@pytest.mark.parametrize(
    ("use", "ends"), [("truck", "1235"), ("SOV", "135"), ("walk", "45"), ("motor", "135")]
)
def test_gmns_uses_go_through_their_groups(tmp_path, use, ends):
    groups = 'use_group,uses\nMotor,"car, truck"\ncar,"sov, hov"\nloop,"loop2"\nloop2,"loop"\n'
    uses = ["motor", "truck, loop", "car,truck", "walk", "NaN"]
    graph = cb.read_graph(
        write_gmns(tmp_path, uses, use_group=groups), where=f"allowed_uses has {use}"
    )
    assert sorted(graph["0"]) == list(ends)


@pytest.mark.filterwarnings("error")
def test_gmns_nan_is_a_missing_value(tmp_path):
    nodes = "node_id,x_coord,y_coord,zone_id\n0,0,0,NaN\n1,1,0,7\n2,2,0,NaN\n"
    graph = cb.read_graph(write_gmns(tmp_path, ["", ""], node=nodes, config="crs,id\nNaN,1\n"))
    assert graph.graph == {"zone_nodes": {"7": ["1"]}}
    assert "NaN" not in repr(cb.flows(graph).edges)


def test_movements_do_not_ban_footpaths(tmp_path):
    moves = "node_id,ib_link_id,ob_link_id\n0,1,2\n0,2,1\n0,3,1\n"
    groups = 'use_group,uses\nactive,"walk, bike"\n'
    uses = ["auto", "auto", "bike", "walk", "active"]
    write_gmns(tmp_path, uses, movement=moves, use_group=groups)
    with pytest.warns(UserWarning):
        graph = cb.read_graph(tmp_path, both_ways=True)
    banned = {first[0] + second[1] for first, second in cb.read_turns(tmp_path, graph)}
    assert banned == {"11", "13", "22", "23", "32", "33"}


def test_sioux_falls_from_omx():
    pytest.importorskip("h5py")
    graph = cb.read_graph(shared_file("gmns-siouxfalls"), weight="length")
    trips = cb.read_demand(shared_file("siouxfalls-demand.omx"), graph)
    loads = cb.flows(graph, "length", demand=trips).edges
    assert sum(x * graph.edges[e]["length"] for e, x in loads.items()) == pytest.approx(3_176_000)
