"""Speed, memory and quality, as ratios within one run. `docs/benchmarks.md` has the figures."""
