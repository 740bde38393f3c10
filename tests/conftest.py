import importlib
import os
import signal
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import cobetweenness as cb
from cobetweenness.cli import main
from cobetweenness.engine import core

os.environ["MPLBACKEND"] = "agg"
signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background jobs ignore it

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("EXAMPLES", 40)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_terminal_summary(terminalreporter):
    """Print what tests record as their "summary"; this also works from xdist's workers."""
    for report in terminalreporter.getreports("passed"):
        if summary := dict(report.user_properties).get("summary"):
            terminalreporter.write_line(summary)


@pytest.fixture
def use_kernel(monkeypatch):
    def use(name):
        build = importlib.import_module(f"{core.__name__}.{name}")
        for module_name, module in list(sys.modules.items()):
            if module_name.startswith("cobetweenness.engine.") and hasattr(module, "kernel"):
                monkeypatch.setattr(module, "kernel", build)

    return use


@pytest.fixture(params=core.available())
def kernel(request, use_kernel):
    """Runs a test once on each kernel that this CPU has."""
    use_kernel(request.param)


@pytest.fixture
def read(tmp_path):
    def run(content, name="graph", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return cb.read_graph(tmp_path / name, **options)

    return run


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """In a folder with path.csv: the path a-b-c-d-e, with one row given twice."""
    monkeypatch.chdir(tmp_path)
    Path("path.csv").write_text("from,to,km\na,b,1\nb,c,1\nc,d,1\nd,e,5\nb,a,1\n")

    def run(line, status=0):
        try:
            assert main(line.split()) == status
        except SystemExit as stop:
            assert stop.code == status
        return capsys.readouterr()

    return run
