"""The rules that bind a radio today."""
