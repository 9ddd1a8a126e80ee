# A made-up pass/fail test: each valve is fired once.
version: 1
item: Pyrotechnic valve PV-1
plan: {type: pass_fail, units: 60}
requirement: {reliability: 0.9, confidence: 0.95}
failures:
  - {trial: 23, serial: V-023, description: Did not open}
