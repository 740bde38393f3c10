"""A pytest plugin for NetworkX's tests: counts those that reach our backend."""

import functools
from pathlib import Path

import pytest

from cobetweenness import backend

served, seen = set(), set()


@pytest.fixture(autouse=True)
def count_calls(request, monkeypatch):
    def counted(function):
        @functools.wraps(function)
        def call(*args, **kwargs):
            served.add(request.node.nodeid)
            return function(*args, **kwargs)

        return call

    seen.add(request.node.nodeid)
    for name in backend.__all__:
        if "centrality" in name:
            monkeypatch.setattr(backend, name, counted(getattr(backend, name)))


def pytest_sessionfinish():
    Path("served.txt").write_text(f"{len(served)} {len(seen)}")
    print("\nnot on the backend:", sorted(seen - served))
