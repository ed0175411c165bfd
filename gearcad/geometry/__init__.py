"""Plane curves, the profiles made of them, and their approximation. Knows no gear."""
