"""Life data: tables, fitted laws, tests of fit, bounds and field statistics."""
