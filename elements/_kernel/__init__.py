"""The compiled solver: one system of equations from the elements, and the continuation that traces its path."""
