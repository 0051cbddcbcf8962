"""The lessons, their guide above a page, and their slides for a projector.

It may import `keys`, `lab` and the layers below them.
"""
