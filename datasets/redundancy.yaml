# Made up. Which parts of a remote station to duplicate, within a weight and a price.
version: 1
name: Telemetry station
unit: h
components:
  battery: {life: {law: weibull, shape: 2.5, scale: 5000}, costs: {weight: 6, price: 240}}
  converter: {life: {rate: 4e-5}, costs: {weight: 1.5, price: 180}}
  computer: {life: {rate: 2.5e-5}, costs: {weight: 1, price: 650}}
  radio: {life: {rate: 9e-5}, costs: {weight: 2, price: 420}}
  antenna: {life: {rate: 5e-6}, costs: {weight: 4, price: 90}, max_units: 2}
structure: series(battery, converter, computer, radio, antenna)
