"""The public classes: parts with export, report, solid and mesh."""
