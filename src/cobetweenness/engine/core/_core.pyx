# The core: Brandes's recursion for a batch of roots at a time, one vector lane each.
#
# docs/engine.md has the glossary, and follows one batch through these files. avx512.pyx,
# avx2.pyx and portable.pyx compile this file once per instruction set. It trusts its
# arguments: they come from network.py, which builds them from input checked at the door.
#
# Arguments are inputs unless they are marked OUT, or INOUT.

from cpython.buffer cimport PyBuffer_Release, PyObject_GetBuffer  # no-cython-lint
from libc.math cimport INFINITY, exp, ldexp, log2  # no-cython-lint
from libc.stdint cimport int16_t, int32_t, uint8_t, uint32_t  # no-cython-lint
from libc.stdlib cimport free, realloc  # no-cython-lint
from libc.string cimport memcpy, memset  # no-cython-lint

import mmap

import numpy as np  # no-cython-lint

include "dag.pxi"  # the types
include "hops.pxi"  # roots -> DAGs
include "lengths.pxi"
include "passes.pxi"
include "search.pxi"
include "recursion.pxi"  # DAGs and weights -> loads
include "workspace.pxi"
include "memory.pxi"
include "items.pxi"  # loads -> the caller's vertices or edges
include "reach.pxi"  # the functions that Python calls, from here on
include "weights.pxi"
include "sweep_one.pxi"
include "sweep_two.pxi"
include "transpose.pxi"
include "direct.pxi"
include "sparse.pxi"
include "paths.pxi"
include "stretches.pxi"
include "groups.pxi"
include "flows.pxi"
include "closures.pxi"

BATCH = LANES
FEW = FEW_VERTICES
