"""A lattice says what can happen, a claim says what is paid, and one backward induction joins them.

Read contracts, step, models, lattice, induction and formula, in that order. The folders can wait.
Programs import from ``course_lib``, which holds the names that stay fixed.
"""
