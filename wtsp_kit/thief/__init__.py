"""The Traveling Thief Problem: the model, a generator, S5, exact packing and the optimum on a line.

After lesson 07, read:

1. `problem.py`: a problem, its objective, and the Weighted TSP that a fixed packing leaves.
2. `packing.py`: PackIterative, which chooses items greedily for a fixed tour.
3. `s5.py`: S5, which packs for many short tours; and the lesson's `retour` and `alternate`.
4. `generator.py`: random problems. Nothing else here depends on it.

After lesson 10, read:

5. `table.py`: the lesson's `thief_table`, with a journey behind each label, for the figures.
6. `optimum.py`: the two exact solvers. They check their input, and hand over to the modules below.
7. `routes.py`: the table's cells and their sources, as a graph. One fixed tour is such a graph too,
   so the same search serves both solvers.
8. `search.py`: the loop over the cells, with the lesson's guessed incumbent.
9. `front_kernel.py`: the lesson's `better`, `pack` and `drive`, compiled, on Pareto fronts.
10. `bound_kernel.py`: the "much sharper bounds" of the lesson's branch and bound.
"""
