"""What a file carries beside its pixels: date, camera, location and colour profile."""
