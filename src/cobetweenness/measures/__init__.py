"""The public functions: they check their arguments, run the engine and label its answer."""
