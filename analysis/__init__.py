"""Economics, simplified methods, sweeps, optimisation and reports."""
