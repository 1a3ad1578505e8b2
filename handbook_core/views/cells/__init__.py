"""Runs the reader's code in the published book, where there is no IPython and no matplotlib."""
