# Frozen: every later release must read this file, and find the same figures.
version: 1
name: Pump station
unit: h
parameters: {k: 0.4, base: 1e-5}
components:
  pump:
    label: Feed pump
    life: {data: version_1_log.csv, law: exponential}
    repair: {mean: 480, unit: min}
    dormancy: 0.2
    costs: {weight: 40}
    max_units: 4
  valve: {life: {rate: 2 * base}, factors: [1.5, 0.8]}
  seal: {life: {law: weibull, shape: 1.3, scale: 9000}}
  timer: {life: {reliability: 0.95, at: 100}}
  relay: {reliability: 0.99}
  fuse: {probability: [0.001, 0.003]}
blocks:
  feed: standby(2 * pump, switch=0.98)
structure: series(valve, seal, timer, relay, fuse, feed)
repair: {crews: 1, priority: [pump], when_down: stop}
loads:
  - {component: seal, factor: k, while_up: valve}
triggers: {valve: [seal, timer]}
causes:
  no_feed: feed
