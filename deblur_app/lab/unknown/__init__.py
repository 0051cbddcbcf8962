"""An image that is already blurred: its spectrum, a ruler, and the `bench` on which it is undone.

Any page can put an `Exercise` on the bench. The lab's own is chosen in `choosing`.
"""
