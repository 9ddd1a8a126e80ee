# A made-up plant. The fans' log is Nelson's real data; the other logs are made up.
version: 1
name: Cooling plant
unit: h
components:
  pump:
    label: Circulation pump
    life: {data: pump_stoppages.csv, from: 2022-01-01, to: 2025-01-01, law: weibull}
  drive:
    label: Variable-speed drive
    life: {data: plant_drives.csv, law: exponential}
  fan:
    label: Cooler fan
    life: {data: generator_fans.csv}          # no law named: the best is fitted
  valve:
    label: Control valve
    life: {data: plant_valves.csv, law: exponential}      # no failures yet: only a bound
  controller:
    label: Controller, by its data sheet
    life: {rate: 4e-6}
    factors: [1.5, 1.2]                       # heat, vibration
blocks:
  pump_set: series(drive, pump)
  cooler: k_of_n(3, 4 * fan)
structure: series(controller, parallel(3 * pump_set), valve, cooler)
