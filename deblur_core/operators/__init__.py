"""Linear operators on planes: a forward and an adjoint product each."""
