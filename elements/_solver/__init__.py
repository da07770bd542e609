"""Turn a structure into the arrays of the kernel, run it, and read its rows."""
