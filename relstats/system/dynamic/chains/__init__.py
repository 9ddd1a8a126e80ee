"""Solvers for continuous-time Markov chains. None subtracts, so rare events keep their digits."""
