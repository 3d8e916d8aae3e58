"""The benchmarks behind scripts/bench: compression, decoding speed, scaling and the worth of each tool."""
