"""From a table of text to edges.

`layouts` tells a matrix from a list. A matrix is found by `squares` or `rectangles`, and read by
`grid`. In a list, `header` finds the titles, `guess_ends` and `guess_values` propose a role for
each column, and `lists` reads the rows. A guess is a value for some options, so the options of a
reading always give that reading again. It carries a doubt unless the file states it.
"""
