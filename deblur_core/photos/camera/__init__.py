"""The camera's forward model: its tone curve, and lights that it clipped."""
