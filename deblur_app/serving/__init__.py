"""The server: routes, the direct line, queues, workers, uploads and forgetting visitors.

It may import `visit`.
"""
