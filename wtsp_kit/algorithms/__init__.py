"""The paper's algorithms, the steps of its proofs, and a few solvers that go beyond it.

Lesson  Modules
01      `exact`: the DP over subsets, against which all others are measured
02      `partition`: the reduction that shows hardness
03      `exchange`: postponing premature visits on a line
04      `path_table`, then `path_forward`; `path` and `path_kernel` are the tuned version
05      `star`, with its `knapsack`
06      `start`: where to begin a cycle
07      `sweep`; `short_tour` and `short_tour_kernel` give the thief's heuristic its cycles
08      `clustering`
09      `improve` and `improve_kernel`: local search on any map
11      `budget_paths`, then `star_paths`
12      `certified/`

A *kernel* holds a solver's inner loops, written so that numba can compile them.
"""
