"""Product mix and sequence (Dao, Abhary and Marian 2017).

The defaults are the paper's table 15, and Tune's usual levels are its table 13.

Where we depart from it, or choose:
- Our model pools the budgets, since the shares by line are free to choose and so limit nothing. `mix-ga`
  keeps the shares as genes.
- There is no precedence between products. The paper has none, despite its title.
- The second column of table 15 is read as c1. The paper prints c2 twice.
- There are 10 civilisations. With the other defaults, that makes the paper's 798,900 evaluations.
- A child with too little variety is tried ten times, and then ranks last. Trying without end could hang.
- The repair keeps to `min_quantity` and `max_quantity`. The paper has no limits on demand, and without them
  the best plan is mostly one product.
"""
