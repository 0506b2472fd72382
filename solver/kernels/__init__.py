"""The compiled hot loops: arrays in, arrays out. Importing a kernel imports Numba."""
