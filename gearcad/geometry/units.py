"""Lengths are in millimetres."""

INCH = 25.4
