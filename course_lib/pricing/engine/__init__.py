"""`price` and its routes, and all that makes a claim and a lattice ready for the induction. Begin at price.py."""
