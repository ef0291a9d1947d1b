"""Product mix and sequence (Dao, Abhary and Marian 2017)."""
