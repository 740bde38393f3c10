"""Every parser reads back a random graph however it is saved, and survives damage."""

import bz2
import gzip
import lzma
import os
import random
import re
import warnings

import networkx as nx
import pytest
from writers import FORMATS, random_graph

import cobetweenness as cb

ROUNDS = int(os.environ.get("EXAMPLES", 60))
WAYS = {
    "plain": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


def sample(name, seed):
    form, rng = FORMATS[name], random.Random(seed)
    graph = random_graph(seed, rng.choice(form.directions), form.names)
    return graph, form.write(graph, rng.choice([str, str.upper, str.lower]))


def links(graph, has_weights):
    ends = tuple if graph.is_directed() else frozenset
    return {ends((u, v)): has_weights and x for u, v, x in graph.edges(data="weight")}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", FORMATS)
def test_a_random_graph_is_read_back_however_it_is_saved(name, tmp_path):
    form = FORMATS[name]
    path = tmp_path / f"graph{form.suffix}"
    for seed in range(ROUNDS // 2):
        graph, text = sample(name, seed)
        way = list(WAYS)[seed % len(WAYS)]
        path.write_bytes(WAYS[way](text))
        found = cb.read_graph(path)
        assert set(found) == set(graph), (seed, way)
        assert links(found, form.has_weights) == links(graph, form.has_weights), (seed, way)


def damaged(data, rng):
    pieces = re.findall(rb"\w+|\W", data)
    for _ in range(rng.randint(1, 3)):
        i, j = sorted(rng.randrange(len(pieces)) for _ in range(2))
        junk = rng.choice([b"", b"-1", b"0", b"9" * 30, b"1e999", b"null", b"\xff", "²".encode()])
        change = rng.randrange(6)
        if change == 0:
            pieces = pieces[: j + 1]
        elif change == 1:
            pieces[i], pieces[j] = pieces[j], pieces[i]
        elif change == 2:
            pieces[i:j] = pieces[i:j] * rng.choice([0, 2])
        else:
            pieces[i] = junk if change == 3 else bytes([rng.choice(b"\"'[]{}<>#%*,;:=\n\t -")])
    return b"".join(pieces)


@pytest.mark.parametrize("name", FORMATS)
def test_damage_gives_a_graph_or_an_error_that_names_the_place(name, tmp_path):
    path = tmp_path / f"graph{FORMATS[name].suffix}"
    place = r"line \d+|edge|node \d+|JSON|this is|no column"
    for seed in range(2 * ROUNDS):
        rng = random.Random(seed)
        path.write_bytes(damaged(sample(name, seed)[1].encode(), rng))
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                found = cb.read_graph(path, weight=rng.choice([None, "weight"]))
        except ValueError as error:
            assert re.match(rf"(?s){re.escape(str(path))}: .*({place})", str(error)), seed
        else:
            assert isinstance(found, nx.Graph)
