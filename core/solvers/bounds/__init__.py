"""Quick lower bounds on the first level of a shop problem."""
