"""Reading and saving kernels, as images, arrays or tables."""
