"""The stability of a fill on level ground, by circular slip surfaces."""
