"""Tables of turns, and OMX matrices."""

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


def test_sioux_falls_from_omx():
    pytest.importorskip("h5py")
    graph = cb.read_graph(shared_file("gmns-siouxfalls"), weight="length")
    trips = cb.read_demand(shared_file("siouxfalls-demand.omx"), graph)
    loads = cb.flows(graph, "length", demand=trips).edges
    assert sum(x * graph.edges[e]["length"] for e, x in loads.items()) == pytest.approx(3_176_000)
