"""Lines cut out on demand are the lines of the text."""

from hypothesis import given, settings
from hypothesis import strategies as st

from handbook_core.readers.sheet import Lines


@settings(derandomize=True, deadline=None)
@given(st.text("a1µ📡\n", max_size=30), st.slices(12))
def test_lines_index_and_slice_as_a_list_does(text, chosen):
    lines, expected = Lines(text.encode()), text.split("\n")
    assert list(lines) == [lines[index] for index in range(len(lines))] == expected
    assert (lines[chosen], lines[-1]) == (expected[chosen], expected[-1])
