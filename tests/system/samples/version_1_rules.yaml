# Frozen: every later release must read this file, and find the same figures.
version: 1
components:
  switch: {life: {rate: 1}}
  main: {life: {rate: 2}}
  reserve: {life: {rate: 3}, dormancy: 0.5}
  fan: {life: {rate: 0.25}}
failure: or(pand(switch, main), spare(main, reserve))
loads: [{component: main, factor: 4, while_down: fan}]
