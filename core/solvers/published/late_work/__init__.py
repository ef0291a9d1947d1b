"""Weighted late work with a common due date (Xu and others 2015).

The paper's defaults are:
- for the ants: 30 ants, 50 generations, q0 0.8, alpha 1, beta 3, rho 0.5 and xi 0.1;
- for the genetic algorithm: 30 members, 300 generations, crossover 0.8 and mutation 0.01;
- for annealing: a first temperature of 5 Σ p, cooling 0.975, and 20 trials at each temperature.

Where we depart from it, or choose:
- A pair crosses when the random number is below the crossover rate. The paper's step says above, which would
  turn its 0.8 into 0.2.
- Positions are renumbered after a crossover. Two orders could otherwise share one.
- The fitness is Σ p·w + 1 less the late work. The paper asks only for a constant that keeps it positive.
- Annealing ends at a temperature of 0.01 ticks, and takes a worse plan with the chance
  exp(-loss / temperature). The last temperature is not given, and our copy lacks the pseudo-code.
- `latework-acs` refuses over 10,000 orders. One ant's walk cannot be stopped, and grows with their square.

An hour of late work costs an order's weight, whatever its length. So `auto` starts from the heaviest orders,
where `ldf` takes the densest.
"""
