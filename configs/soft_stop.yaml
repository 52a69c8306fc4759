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
    title: A stiff stop, exact
    description: The orbit grazes the stop at a corner of its branch.
    parameters: {log10_p: inf}
  smoothed:
    title: A stiff stop, smoothed
    description: The same, with the switch spread over a layer about 0.01 wide.
    parameters: {log10_p: 2}
