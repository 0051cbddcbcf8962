"""Building blocks for pages: the viewer, sliders, charts, tables, plain inputs and safe text.

They know no page, and may import `serving` and `visit`. Their JavaScript is in `static/`.
"""
