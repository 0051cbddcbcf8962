"""Blur that varies across the frame, because the camera turned about its axis."""
