"""Claims with symbols: the ordinary solver, run again on each side of every test that is open."""
