"""Studies: a model or a function run over a grid, a table or random samples."""
