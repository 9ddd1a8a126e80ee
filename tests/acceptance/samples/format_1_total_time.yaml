# Frozen: a description in format 1 must be read the same way for ever. Made-up data.
plan: {type: NUHS, units: 10, total_time: 8000, accept_failures: 2}
requirement: {reliability: 0.9, at: 100, confidence: 0.8}
failures: [100, 300]
