# Made up. A hundred duplicated units and one crew, which is only just able to keep up.
# The pairs merge into 201 states. Cut at level 5, the graph suggests an availability of 0.98;
# the true value is 2/3.
name: A hundred pairs and one crew
unit: h
components:
  unit: {life: {rate: 0.01}, repair: {rate: 1}}
structure: series(100 * parallel(2 * unit))
repair: {crews: 1, priority: lifo, when_down: stop}
