"""The commands of the shared cases on layers and road models give their known loads."""

import csv
import io
import json
import shlex

import pytest
from cases import DATA

from cobetweenness.cli import main

pytest.importorskip("pyogrio")


def loads(output):
    values = (float(row["value"]) for row in csv.DictReader(io.StringIO(output.out)))
    return sorted(x for x in values if x > 0)


CASES = DATA.parent / "cases" / "layers"
EXPECTED = json.loads((CASES / "expected.json").read_text()) if CASES.exists() else {}


@pytest.mark.parametrize("line", EXPECTED)
def test_a_command_gives_its_loads_or_names_the_option_that_does(line, capsys, monkeypatch):
    monkeypatch.chdir(CASES)

    def attempt(words):
        status = main([*shlex.split(words), "--edges", "--flows", "--top", "99", "--format", "csv"])
        output = capsys.readouterr()
        return None if status else loads(output), output.err

    expected, (found, said) = EXPECTED[line], attempt(line)
    if expected["loads"] is None:
        assert "error:" in said or "warning:" in said
        return
    if settled_by := expected.get("settled_by"):
        assert attempt(f"{line} {settled_by}")[0] == pytest.approx(expected["loads"])
    if not (expected["may_say"] and settled_by.split()[0] in said):
        assert found == pytest.approx(expected["loads"])
