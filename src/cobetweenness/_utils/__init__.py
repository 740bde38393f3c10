"""Small helpers that every layer above the engine may use."""
