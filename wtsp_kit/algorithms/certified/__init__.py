"""A tour on any map, with a lower bound that no tour can beat. Not in the paper.

Lesson 12 builds this method in three steps, each with a small function. Each has grown into a part
of this package. Read them in this order:

1. `walks.py` is the lesson's `ways_home`: the cheapest walk, which may cheat and so costs at most
   OPT. It counts the load in ticks, so that any weights will do, but f must be monotone. Its walks
   remember a few cities, so that they cheat less. And it closes the legs that no better tour can
   take. `kernel.py` has its compiled loops.
2. `prices.py` is `set_prices`: prices, which a walk earns at its visits, make cheating
   unprofitable. The bound is the least net cost plus the sum of the prices. It prices clusters as
   well as cities. `ascent.py` has its rule for moving them, in place of the lesson's `step_sizes`.
3. `search.py` is `certificate`: Held–Karp, less the states whose bound is too high.
   `search_kernel.py` has its compiled loops.
4. `solver.py` runs the three in stages, each with more effort, until the bound meets the best tour.

Two things are the other way round from the lesson:

- The start is called *home*, and is the last city, n - 1. Its weight is 0, as it is never carried.
  It has a price like any other city, since every walk enters it once.
- The lesson's E(v, load) is the cheapest way to *finish* a walk, and its search builds tours from
  their beginning. Here the table holds the cheapest ways to *begin* a walk, and the search builds
  tours from their end.

All parts share one more word. The *ceiling* is a cost a little under the incumbent's, and only
tours below it are sought. So each bound here means "OPT is at least the smaller of this number and
the ceiling".

Ticks, neighbours, prices and the search's width decide how close the bound is and how long it
takes. It is true for any choice of them.
"""
