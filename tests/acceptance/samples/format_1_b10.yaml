# Frozen: a description in format 1 must be read the same way for ever. Made-up data.
plan: {type: NUr, units: 5, failures: 2}
requirement: {b10: 150, law: exponential, confidence: 0.9}
failures: [400, 900]
