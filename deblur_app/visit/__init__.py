"""One visitor's settings, their link, and the state and cache that are kept between runs.

The lowest layer of the app: it imports only the core and `samples`.
"""
