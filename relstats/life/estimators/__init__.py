"""Ways to estimate a law. Each works on a batch, so that a test of fit can repeat it."""
