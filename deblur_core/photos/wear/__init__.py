"""What happens to a photo after the blur: heavy compression, grain, and dust."""
