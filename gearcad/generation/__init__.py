"""Tool profiles, their envelopes, and the trimming of envelopes into a tooth."""
