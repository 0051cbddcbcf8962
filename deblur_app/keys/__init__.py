"""Private key: a blur as a secret, the attacks on it, and locking a photo.

It may import `lab` and the layers below it, but not `photo` or `lessons`.
"""
