"""Fix my photo: a visitor's real photo, its blur, the preview and the download.

It may import `lab` and the layers below it, but not `keys` or `lessons`.
"""
