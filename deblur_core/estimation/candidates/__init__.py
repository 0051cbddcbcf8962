"""The searches. They only propose kernels, and never choose among them."""
