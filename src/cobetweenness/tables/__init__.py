"""What a table of edges means. Files and frames are read by these same rules."""
