"""Makes what the package ships but cannot work out by itself: the network and the judge.

It is not installed, and it is the only place that imports PyTorch. `docs/training.md` has more.
"""
