"""Solids described without any CAD kernel: sections, how they sweep, and cuts."""
