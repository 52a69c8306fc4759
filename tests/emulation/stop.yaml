# An unsmoothed stop, with grazing and period doubling.
model:
  frequency: 0.8
  equations:
    x: v
    v: -0.02*v - x - 29*max(x - 1, 0) + A*cos(0.8*t)
studies:
  stop:
    parameters: {log10_p: inf}
    vary: {A: [0.1, 1]}
    switch_depth: 1
    attractors: none
