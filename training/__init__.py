"""Makes what the package ships but cannot work out by itself: the networks and the chances.

It is not installed, and it is the only place that imports PyTorch. `docs/training.md` has more.
"""
