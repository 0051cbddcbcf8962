"""The views of Choose the weight: the rules, their curves and the true optimum.

They may import the rest of `lab`, except `compare`, and the layers below it.
"""
