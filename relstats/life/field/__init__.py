"""What field data can tell besides a life law: trends, modes, groups, availability, forecasts."""
