"""Non-blind restoration of real photos: the camera's model, its inverse, and large images.

`camera/` is the forward model, with its tone curve and clipped lights. `networks/` runs the learned
priors. `analysis` measures a photo once, `overlays` and `borders` find what is not photo, and
`pipeline` and `tiles` take it through a solver. `methods.Photographic` and `methods.Learned` are
built from these, and estimation borrows from them.
"""
