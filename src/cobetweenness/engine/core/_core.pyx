# The core: Brandes's recursion for a batch of roots at a time, one vector lane each.
#
# kernels/ compiles this file once per instruction set. It trusts its arguments: they come
# from network.py, which builds them from input that was checked at the door.

from cpython.buffer cimport PyBuffer_Release, PyObject_GetBuffer  # no-cython-lint
from libc.math cimport INFINITY, ldexp, log2  # no-cython-lint
from libc.stdint cimport int16_t, int32_t, uint8_t, uint32_t  # no-cython-lint
from libc.stdlib cimport free, realloc  # no-cython-lint
from libc.string cimport memset  # no-cython-lint

import numpy as np  # no-cython-lint

include "dag.pxi"
include "hops.pxi"
include "lengths.pxi"
include "search.pxi"
include "recursion.pxi"
include "workspace.pxi"
include "sweeps.pxi"
include "groups.pxi"

BATCH = LANES
