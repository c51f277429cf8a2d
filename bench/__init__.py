"""Speed and memory. Start it with scripts/bench."""
