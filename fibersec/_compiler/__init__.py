"""Everything that reaches into numba's compiler, to make it quicker or safer. `_native.py` is the way in."""
