# A mass in a well at x = 1, with a hilltop at x = 0.
model:
  frequency: Omega
  equations:
    x: v
    v: -0.1*v + x - x^2 + A*sin(Omega*t)
parameters: {Omega: 0.81}
studies:
  cascade:
    title: Escape from a well
    description: The period doubles again and again as the forcing grows, until the mass escapes.
    vary: {A: [0.01, 0.12]}
    start: {x: 1, v: 0}
    switch_depth: 2
