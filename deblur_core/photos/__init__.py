"""The machinery for real photos: tone, lights, sharp overlays, tiles, and the network.

`methods.Photographic` and `methods.Learned` are built from it, and estimation borrows from it.
"""
