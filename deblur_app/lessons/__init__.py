"""The lessons, and the guide that shows a lesson's steps above the page that it opens.

They may import `lab` and the layers below it, but not `keys` or `photo`.
"""
