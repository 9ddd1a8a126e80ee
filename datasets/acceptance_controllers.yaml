# A made-up test: 20 controllers run for 1500 hours, and failed ones are replaced.
version: 1
item: Controller K-2
serial_numbers: 0101–0120; replacements 0121–0126
unit: h
plan: {type: NRT, units: 20, duration: 1500}
requirement: {mtbf: 3000, confidence: 0.9, at: 100}
data: acceptance_controllers_log.csv
report:
  number: 17/25
  date: 2025-05-20
  laboratory: Example test laboratory
  customer: Example customer
  manufacturer: Example works
  standard: Test programme K2-TP-3
  departures: None
  conditions: 40 ± 3 °C, rated load, power cycled every 8 hours
  failure_criteria: Loss of any output, or a restart that was not commanded
  started: 2025-03-03
  finished: 2025-05-05
  signers: [Test engineer, Head of the laboratory, Customer's representative]
