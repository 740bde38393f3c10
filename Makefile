# Every target sets up the virtual environment that it needs. See docs/development.md.

PYTHON ?= python3
VENV ?= .venv
GRAPH_TOOL_PYTHON ?= /usr/bin/python3
CONDA_PYTHON ?=
PYTEST_ARGS ?= -n 2
DATA ?= ../shared/data
COMMITS ?= HEAD

BIN := $(abspath $(VENV))/bin
CORE := src/cobetweenness/engine/core
COMPILED := pyproject.toml setup.py $(wildcard $(CORE)/*.pyx $(CORE)/*.pxi $(CORE)/*.h)
ASV := cd asv_benchmarks && $(BIN)/asv

.PHONY: demo test pictures lint test-sanitized test-graph-tool test-installs test-clang test-aarch64
.PHONY: docs test-oldest test-avx512 benchmark asv-quick asv-compare asv-history

demo: $(VENV)/.built
	$(BIN)/python -c "import cobetweenness as cb; cb.register(); print(cb.datasets.karate().co_betweenness())"
	$(BIN)/cobetweenness pairs --example karate --min-distance 2 --top 5

test: $(VENV)/.test
	$(BIN)/python -m pytest $(PYTEST_ARGS)

pictures: $(VENV)/.test
	MPLBACKEND=agg $(BIN)/python docs/gallery.py docs/images --data $(DATA)

docs: $(VENV)/.built $(VENV)/.group-docs
	$(BIN)/sphinx-build -q -E --fail-on-warning docs build/site

lint: $(VENV)/.test $(VENV)/.group-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(BIN):$$PATH" cython-lint $(filter %.pyx %.pxi,$(COMPILED))
	$(BIN)/ruff check --preview --select PLC2701 src
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

# The checked build goes in front of the ordinary one. Python keeps memory until it exits,
# so leaks are not looked for; and its own allocator would hide overruns of small buffers.
SANITIZED = PYTHONPATH=build/checked/site PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0 EXAMPLES=12 \
	LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so)" \
	$(BIN)/python
test-sanitized: $(VENV)/.test
	COBETWEENNESS_BUILD=checked $(BIN)/pip install -q --no-deps --upgrade --target build/checked/site .
	$(SANITIZED) -c "from cobetweenness.engine.core import kernel; assert 'checked' in kernel.__file__"
	$(SANITIZED) -m pytest $(PYTEST_ARGS) --capture=sys \
		-k "not cover_the_strong_pairs and not the_oracle_under and not power" \
		$(CORE_TESTS) tests/adapters/test_inputs.py tests/measures/test_large_routes.py

# graph-tool comes from the system, and so does the NumPy that it was built against, which a
# later pandas would replace and a later pyarrow refuses.
test-graph-tool:
	$(GRAPH_TOOL_PYTHON) -c "import graph_tool"
	$(GRAPH_TOOL_PYTHON) -m venv --system-site-packages .venv-graph-tool
	.venv-graph-tool/bin/pip install -q ".[igraph]" "pandas<2.2" "pyarrow<21" hypothesis pytest pytest-xdist
	EXAMPLES=10 .venv-graph-tool/bin/python -m pytest $(PYTEST_ARGS) \
		tests/adapters/test_graph_tool.py tests/engine/test_properties.py tests/engine/test_hard_lengths.py tests/adapters/test_inputs.py

test-oldest:
	$(PYTHON) -m venv .venv-oldest
	$(PYTHON) .ci/oldest.py > .venv-oldest/constraints.txt
	.venv-oldest/bin/pip install -q -c .venv-oldest/constraints.txt ".[test]"
	EXAMPLES=10 .venv-oldest/bin/python -m pytest $(PYTEST_ARGS) -k "not real_networks"

CORE_TESTS := tests/engine/test_properties.py tests/engine/test_hard_lengths.py tests/engine/test_methods.py \
	tests/measures/test_flows.py tests/measures/test_best_group.py

test-clang: $(VENV)/.test
	COBETWEENNESS_BUILD=clang CC=clang LDSHARED="clang -shared" \
		$(BIN)/pip install -q --no-deps --upgrade --target build/clang/site .
	grep -q "clang version" build/clang/site/cobetweenness/engine/core/portable*.so
	PYTHONPATH=build/clang/site $(BIN)/python -m pytest $(PYTEST_ARGS) $(CORE_TESTS)

# SIMDe spells the AVX-512 kernel's instructions in AVX2, so that any newer x86 can run its source.
test-avx512: $(VENV)/.test
	COBETWEENNESS_BUILD=simde $(BIN)/pip install -q --no-deps --upgrade --target build/simde/site .
	PYTHONPATH=build/simde/site $(BIN)/python -c \
		"from cobetweenness.engine.core import kernel; assert 'simde' in kernel.__file__ and 'avx512' in kernel.__name__"
	PYTHONPATH=build/simde/site EXAMPLES=20 $(BIN)/python -m pytest $(PYTEST_ARGS) $(CORE_TESTS) \
		-k "not avx2 and not portable"

# The two tests left out spend many minutes on their reference, in emulated floating point.
test-aarch64: $(VENV)/.group-package
	bash .ci/aarch64 $(BIN)/python $(CORE_TESTS) -k "not many_components and not folding"

test-installs: $(VENV)/.group-package
	bash .ci/installs $(BIN)/python

benchmark: $(VENV)/.test $(VENV)/.group-peers
	GRAPH_TOOL_PYTHONS="$(GRAPH_TOOL_PYTHON) $(CONDA_PYTHON)" $(BIN)/python asv_benchmarks/compare.py $(GRAPHS)

asv-quick: $(VENV)/.test $(VENV)/.group-asv
	$(ASV) machine --yes > /dev/null
	$(ASV) run --python=same --quick --dry-run --show-stderr

asv-compare: $(VENV)/.group-asv
	$(ASV) machine --yes > /dev/null
	$(ASV) continuous --no-only-changed --no-interleave-rounds -a rounds=1 -a repeat=3 \
		--bench 'Karate|(Vertices|Edges).*(scale-free.\)|grid/length)' HEAD~1 HEAD

asv-history: $(VENV)/.group-asv
	$(ASV) machine --yes > /dev/null
	-$(ASV) run --skip-existing-commits --steps 10 $(COMMITS)
	$(ASV) publish

$(VENV)/.created:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q "pip>=25.1"
	touch $@

$(VENV)/.built: $(VENV)/.created $(COMPILED)
	$(BIN)/pip install -q -e .
	touch $@

$(VENV)/.test: $(VENV)/.created $(COMPILED)
	$(BIN)/pip install -q -e ".[test]"
	touch $@ $(VENV)/.built

$(VENV)/.group-%: $(VENV)/.created pyproject.toml
	$(BIN)/pip install -q --group $*
	touch $@
