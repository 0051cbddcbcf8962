"""The byte structure of image files: boxes, chunks and marker segments."""
