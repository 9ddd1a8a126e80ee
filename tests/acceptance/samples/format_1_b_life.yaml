# Frozen: a description in format 1 must be read the same way for ever. Made-up data.
plan: {type: NUT, units: 12, duration: 1000}
requirement: {b_life: 300, percent: 5, law: weibull, shape: 2, confidence: 0.9}
failures: [800]
