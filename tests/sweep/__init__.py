"""Seeded random specs of every kind: each must give sound files, or a clear refusal."""
