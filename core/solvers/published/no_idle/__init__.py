"""A flexible flow shop with no idle time (Kurniady and others 2022).

The paper's defaults are 80 % children with λ from -0.2 to 1.2, and 20 % mutants with 20 % of their cells
drawn again.

Where we depart from it, or choose:
- Equation 4's second factor is job j's, and equation 6 bounds the job's start. Both have misprints.
- A machine's positions fill from the first. An empty position would drop a changeover.
- The best of parents, children and mutants survive. The text breaks off at this step.
- The population of 100, the 500 generations and the generator's ranges are ours. None is given.
- The number of mutated cells is rounded to a whole number, at least 1. The paper rounds to a multiple of
  five, which is 0 in a small shop.
- Each machine starts just late enough never to wait. The paper does not say how a chromosome gets its times.
"""
