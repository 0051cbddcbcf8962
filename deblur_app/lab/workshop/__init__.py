"""Workshop: experiments that each stand alone, one to a module.

It may import `lab` and the layers below it, but not `compare` or `weight`.
"""
