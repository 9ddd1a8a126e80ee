# Made up. The protection of a tank against overfilling; both branches need the same power supply.
version: 1
name: Overfill protection
unit: h
parameters: {sensors: 3}
components:
  sensor: {life: {rate: 8e-6}}
  power: {life: {rate: 2e-7}}
  valve: {life: {law: weibull, shape: 1.6, scale: 60000}}
  horn: {life: {mean: 250000}}
  operator: {probability: 0.05}               # does not act on the alarm
  switch: {life: {reliability: 0.97, at: 8760}}
blocks:
  no_signal: at_least(sensors - 1, sensors * sensor)      # two must work
  trip_fails: or(no_signal, valve, power)
  alarm_fails: or(switch, horn, operator, power)
failure: and(trip_fails, alarm_fails)
