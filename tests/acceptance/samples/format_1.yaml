# Frozen: a description in format 1 must be read the same way for ever. Made-up data.
version: 1
item: Controller K-2
serial_numbers: [0012, 0013, 1.10]
unit: h
plan:
  type: [N, U, (r, T)]
  units: 20
  failures: 6
  duration: 1000
requirement: {mtbf: 2500, confidence: 0.9, at: 100}
failures:
  - 120
  - {time: 300.5, serial: 0013, not_relevant: The bench supply surged}
  - {time: 450, serial: 0012, date: 2025-03-21, description: "=1+1, output stuck"}
  - 800
withdrawals: [900]
report:
  title: Type test
  number: 1.10
  date: 2025-05-20
  laboratory: Example laboratory
  customer: Example customer
  manufacturer: Example works
  standard: Programme 3
  departures: None
  conditions: [40 °C, Rated load]
  equipment: Chamber 2
  failure_criteria: Loss of any output
  started: 2025-03-03
  finished: 14.04.2025
  signers:
    - {role: Test engineer, name: (name)}
    - Head of the laboratory
