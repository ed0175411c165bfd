"""The physical tools, each designed from the part that it cuts."""
