"""The experiment on a sharp image, its controls, and the pages Explore and Edges.

It may import `widgets`, `serving` and `visit`.
"""
