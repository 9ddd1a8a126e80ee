# Frozen: every later release must read this file, and find the same figures.
version: 1
components:
  unit: {life: {mean: 100}, repair: {rate: 0.5}}
states: {two: up, one: up, none: down}
transitions:
  - [two, one, 2 * unit.failure_rate]
  - [one, none, unit.failure_rate]
  - [one, two, unit.repair_rate]
  - [none, one, 0.5]
