"""The peer for assignment: scipy_assign.py POINTS.csv COLUMNS ROWS prints cost and seconds.

The grid is centred on the points' box. Only the call to the solver is timed.
"""
import sys
import time

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

sites = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, usecols=(1, 2))
columns, rows = int(sys.argv[2]), int(sys.argv[3])
tiles = np.array([(x, y) for y in range(rows) for x in range(columns)], dtype=float)
tiles += (sites.min(0) + sites.max(0)) / 2 - tiles.mean(0)
costs = cdist(sites, tiles, "sqeuclidean")
start = time.perf_counter()
chosen = linear_sum_assignment(costs)
print(costs[chosen].sum(), time.perf_counter() - start)
