"""Packages on parallel lines (Sattarkhan 2023).

The paper's defaults are 30 % elite, 40 % children, 5 % mutants, and 500 generations or 200 without gain.

Where we depart from it, or choose:
- Times may differ by line. They do in the paper's examples, despite its title.
- Equation 10 allows a line to stay unused. As printed it forbids that, against its own text and model 2.
- The population is 2,000, and the member of rank r among n has the fitness exp(-4r/n). The paper gives
  neither. On example 3, four runs in ten then reach the optimum; with a population of 5,000, seven do.
- The first population may hold duplicates after 20 draws, since a tiny shop has too few different plans.
- The paper has no generator. Our ranges follow its examples.
"""
