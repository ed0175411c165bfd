"""From what a person typed or saved to a part."""
