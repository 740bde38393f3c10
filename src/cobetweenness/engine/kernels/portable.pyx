include "../_core.pyx"
