# Made up. Twelve looms and two fitters: the shop is short while fewer than ten looms run.
# The looms are identical, so the graph is a birth-death chain: one state for each number failed.
name: Weaving shop
unit: h
parameters: {fitters: 2}
components:
  loom: {life: {mean: 40}, repair: {mean: 2}}
structure: k_of_n(10, 12 * loom)
repair: {crews: fitters}
