"""The problem itself, and what all solvers share.

A cart leaves its *start* empty, collects the *weight* of every other city, and comes home. A *leg*
is the drive from one city to the next, and costs its length times f(*load*), the weight on board.

Read first: `instances` (the maps), `costs` (the functions f) and `tours` (what a tour costs).
`loads` adds weights up, `examples`, `formula` and `graphs` make input, and `checks` refuses bad
input. `jit` and `progress` are plumbing.
"""
