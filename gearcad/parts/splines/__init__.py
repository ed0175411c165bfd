"""Splines and serrations: from a designation to limits of size, and from those to a shape."""
