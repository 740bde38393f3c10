"""The computation. It takes and returns arrays, and knows no graph library."""
