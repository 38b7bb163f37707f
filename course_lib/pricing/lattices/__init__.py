"""The other lattices: barriers, lookbacks, Asians, paths, periods and rates, and trees kept node by node."""
