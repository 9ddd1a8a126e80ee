# Frozen: a description in format 1 must be read the same way for ever. Made-up data.
unit: h
plan: {type: sequential, units: 10, boundaries: boundaries.csv}
requirement: {acceptable: 2000, rejectable: 1000, producer_risk: 0.1, consumer_risk: 0.1}
elapsed: 400
data:
  file: format_1_log.csv
  column: {time: A}
  where: {Rig: left}
  input_unit: d
  serial: B
  date: C
  description: D
  not_relevant: E
