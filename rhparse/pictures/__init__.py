"""Trees and networks as HTML and SVG, for `--format html`, Jupyter and the workbench."""
