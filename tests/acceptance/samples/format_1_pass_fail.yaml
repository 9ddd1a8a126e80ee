# Frozen: a description in format 1 must be read the same way for ever. Made-up data.
plan: {type: pass_fail, units: 50}
requirement: {reliability: 0.9, confidence: 0.9}
elapsed: 51
failures: [7, {trial: 20, not_relevant: The fixture slipped}]
