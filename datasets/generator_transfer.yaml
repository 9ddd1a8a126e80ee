# Made up. A consumer M1 is fed by the generator G1, or through the switch SW by the generator G2.
# The switch ages k times as fast while it is idle as it does under load.
name: Generator transfer
unit: h
parameters: {k: 0.4}
components:
  G1: {life: {law: weibull, shape: 1.2, scale: 3000}, repair: {rate: 0.02}}
  G2: {life: {law: weibull, shape: 1.2, scale: 3000}, repair: {rate: 0.02}}
  SW: {life: {law: weibull, shape: 1.3, scale: 1000}, repair: {rate: 0.02}}
  M1: {life: {law: weibull, shape: 1.1, scale: 50000}}
failure: or(M1, and(G1, or(SW, G2)))
loads:
  - {component: SW, factor: k, while_up: G1}
causes:
  consumer: M1
  switch: and(G1, SW)
  generators: and(G1, G2)
