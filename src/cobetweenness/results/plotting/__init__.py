"""What results show in pictures and on pages. The drawing itself is in `views`."""
