# A ball on a shaken table, in the table's frame. Gamma is the table's acceleration over gravity's.
model:
  frequency: 1
  equations:
    x: v
    v: Gamma*cos(t) - 1
  impacts:
    - {gap: x, then: {v: -r*v}}
parameters: {r: 0.5}
studies:
  bouncing:
    vary: {Gamma: [0.5, 1.55]}
    at: {Gamma: [1.3]}
