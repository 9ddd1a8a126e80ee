# Made up. Three repair bays and no place to wait: a vehicle that finds them all busy is turned away.
# The unavailability is that share of the vehicles, which is Erlang's loss formula.
name: Erlang's loss system
unit: d
parameters: {arrivals: 5, service: 2}
states: {all free: up, one busy: up, two busy: up, all busy: down}
transitions:
  - [all free, one busy, arrivals]
  - [one busy, all free, 1 * service]
  - [one busy, two busy, arrivals]
  - [two busy, one busy, 2 * service]
  - [two busy, all busy, arrivals]
  - [all busy, two busy, 3 * service]
