"""The public signatures agree with each other, and help() is enough to use them."""

import dataclasses
import inspect
import re

import networkx as nx
import pytest

import cobetweenness as cb
from _cobetweenness_info import get_info
from cobetweenness import backend, distributed
from cobetweenness.measures.problem import Options

FUNCTIONS = [
    value
    for module in (cb, cb.datasets, distributed)
    for value in (getattr(module, name) for name in module.__all__)
    if inspect.isfunction(value)
]
MEASURES = [f for f in FUNCTIONS if "weight" in inspect.signature(f).parameters]
MEASURES.remove(cb.read_graph)
MEASURES.remove(cb.equilibrium)  # it routes all the trips, in one way


def full_name(value):
    return f"{value.__module__}.{value.__qualname__}"


@pytest.mark.parametrize("measure", MEASURES, ids=full_name)
def test_every_measure_takes_the_shared_options_with_their_defaults(measure):
    parameters = inspect.signature(measure).parameters
    absent = {"endpoints"} if measure.__name__ in ("edge_co_betweenness", "corridors") else set()
    absent |= {"n_jobs", "progress"} if measure.__module__ == distributed.__name__ else set()
    for field in dataclasses.fields(Options):
        assert (field.name in parameters) == (field.name not in absent), field.name
        if field.name in parameters:
            own = parameters[field.name]
            assert (own.default, own.annotation) == (field.default, field.type), field.name
            assert own.kind is own.KEYWORD_ONLY


def test_a_missing_option_is_not_passed_over():
    with pytest.raises(KeyError, match="directed"):
        Options.among({"direkted": True})


CLASSES = [value for value in map(cb.__dict__.get, cb.__all__) if inspect.isclass(value)]
METHODS = [
    value
    for cls in CLASSES
    for name, value in inspect.getmembers(cls, inspect.isfunction)
    if value.__module__.startswith("cobetweenness") and not name.startswith("_")
]


def sections(value):
    parts = re.split(r"\n\n(\w[\w ]*)\n-{4,}\n", inspect.getdoc(value))
    return dict(zip(parts[1::2], parts[2::2], strict=True))


@pytest.mark.parametrize("function", FUNCTIONS + METHODS, ids=full_name)
def test_a_docstring_has_all_parameters_and_what_is_returned(function):
    found = sections(function)
    entries = re.findall(r"(?m)^(\w[\w, ]*) : .*\n    \S", found.get("Parameters", ""))
    listed = {name for entry in entries for name in entry.split(", ")}
    assert listed == set(inspect.signature(function).parameters) - {"self"}
    assert "Returns" in found
    assert function in METHODS or {"See Also", "Notes", "Examples"} <= set(found)


@pytest.mark.parametrize("cls", CLASSES, ids=full_name)
def test_a_class_has_an_example(cls):
    assert {"See Also", "Examples"} <= set(sections(cls))


def test_networkx_shows_a_note_for_each_function_of_the_backend():
    for name, entry in get_info()["functions"].items():
        assert hasattr(backend, name)
        assert entry["additional_docs"]
    note = get_info()["functions"]["prominent_group"]["additional_docs"]
    assert note.splitlines()[0] in nx.prominent_group.__doc__
