"""The algorithms' names, in the groups that tests run them in."""

from tmda.algorithms import ALGORITHMS, algorithms_for

MULTIOBJECTIVE = algorithms_for(3)
BIOBJECTIVE = [name for name, algorithm in ALGORITHMS.items() if algorithm.biobjective]
