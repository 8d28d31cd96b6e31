"""Runs equations as the plain Python that they are, on the same memory as compiled code would."""
