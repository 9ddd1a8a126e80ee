# Made up. Two feeders, two transformers, and a tie between the buses a and b.
version: 1
name: Bridge
unit: h
components:
  feeder1: {life: {rate: 5e-4}}
  feeder2: {life: {rate: 5e-4}}
  transformer1: {life: {rate: [1e-4, 2e-4, 6e-4]}}      # lowest, usual, highest
  transformer2: {life: {rate: [1e-4, 2e-4, 6e-4]}}
  tie: {life: {law: weibull, shape: 1.5, scale: 3000}}
structure: |
  network(link(in, a, feeder1), link(in, b, feeder2), link(a, b, tie),
          link(a, out, transformer1), link(b, out, transformer2))
