"""The best redundancy for a budget, or the cheapest for a target."""
