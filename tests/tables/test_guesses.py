"""A reading is settled, or else one warning names the options that settle it."""

import pandas as pd
import pytest
from tabular import arcs

import cobetweenness as cb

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
