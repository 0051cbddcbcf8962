"""A lecturer's own talk: states of the lab as slides, and the file that keeps them."""
