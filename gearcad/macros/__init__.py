"""gearcad inside CAD programs. Nothing here knows a gear formula."""
