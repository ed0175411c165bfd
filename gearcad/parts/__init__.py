"""Frozen, validated descriptions of parts. Each yields its contours and its body."""
