"""The inverse problem g = K f + n, and the iterative solvers that the methods run on it."""
