"""Profiles and bodies as files. Each emitter approximates to a tolerance that it measures."""
