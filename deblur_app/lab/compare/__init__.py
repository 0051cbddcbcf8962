"""The views of Compare: several methods on one degraded image.

They may import the rest of `lab`, except `weight`, and the layers below it.
"""
