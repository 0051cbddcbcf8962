"""The course, the presenter, and a lecturer's own talk.

It may import `keys`, `lab` and the layers below them.
"""
