"""Arrays in, arrays out: the computation, which knows no graph library."""
