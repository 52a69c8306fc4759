# An oscillator that meets a spring 29 times as stiff as its own at x = 1.
model:
  frequency: 0.8
  equations:
    x: v
    v: -0.02*v - x - 29*max(x - 1, 0) + A*cos(0.8*t)
vary: {A: [0.1, 1]}
switch_depth: 1
studies:
  exact:
    parameters: {log10_p: inf}
  smoothed:
    parameters: {log10_p: 2}
