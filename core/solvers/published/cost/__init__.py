"""Operating cost with multi-function machines (Hasani, Hosseini and Behroozi 2021).

The paper's defaults are 150 generations, 20 members, crossover 0.8 and mutation 0.1. Tune's usual levels are
its table 6. The generator's presets I to X draw new problems from its table 7.

Where we depart from it, or choose:
- In `cost-mip`, an order passes a skipped stage in no time. It could otherwise wait there to dodge first
  come, first served.
- Under `fifo`, a later stage's string only settles ties. Any other sequence would break the paper's own rule.
- Every later stage's string is crossed. The paper's text names stages 2 and 3, but its figure 8 crosses all.
- The roulette's fitness is 1 / cost, and a plan past `max_makespan` ranks last. The paper gives neither.
"""
