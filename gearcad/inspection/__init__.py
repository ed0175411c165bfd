"""The dimensions of a part, as a drawing and an inspector need them."""
