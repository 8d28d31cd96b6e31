"""Streams that feed a passage on the bench."""


def water(t_in, flow):
    """With a round specific heat, for sums by hand."""
    return {"flow": flow, "t_in": t_in, "fluid": {"cp": 4000}}
