"""Shapes and programs for making a part: electrodes, wire paths and prints."""
