# A linear oscillator that strikes a rigid wall at x = 1, with Newton's coefficient of restitution r.
model:
  frequency: Omega
  equations:
    x: v
    v: A*cos(Omega*t) - c*v - x
  impacts:
    - {gap: 1 - x, then: {v: -r*v}}
parameters: {A: 0.5, c: 0.1, r: 0.8}
studies:
  response:
    vary: {Omega: [0.5, 2.5]}
    at: {Omega: [1.2]}
    switch_depth: 1
