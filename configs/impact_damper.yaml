# A free mass m rattles in a slot of half-width d in a forced oscillator of unit mass. Each impact
# keeps the momentum, and reverses the relative velocity with the restitution r.
model:
  frequency: Omega
  define:
    impulse: (1 + r)*m/(1 + m)*(u - v)
  equations:
    x: v
    v: A*cos(Omega*t) - c*v - x + b*(u - v) + k*(y - x)
    y: u
    u: -b/m*(u - v) - k/m*(y - x)
  impacts:
    - {gap: d - (y - x), then: {v: v + impulse, u: u - impulse/m}}
    - {gap: d + (y - x), then: {v: v + impulse, u: u - impulse/m}}
parameters: {A: 0.1, c: 0.04, m: 0.1, d: 0.8, r: 0.6, b: 0.002, k: 0.002}
studies:
  response:
    vary: {Omega: [0.7, 1.3]}
    at: {Omega: [1]}
