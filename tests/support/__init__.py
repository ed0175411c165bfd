"""Independent measuring instruments for the tests. None of them imports gearcad."""
