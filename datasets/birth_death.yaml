# Made up. Six looms and two fitters: the shop is short while fewer than four looms run.
# The looms are identical, so the graph is a birth-death chain: one state for each number failed.
name: Weaving shop
unit: h
parameters: {fitters: 2}
components:
  loom: {life: {mean: 20}, repair: {mean: 2}}
structure: k_of_n(4, 6 * loom)
repair: {crews: fitters}
