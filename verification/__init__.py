"""Proofs, rates of convergence, errata, and the sites that they use."""
