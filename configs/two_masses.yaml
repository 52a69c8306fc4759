# Two equal masses between three equal springs. The first is forced, and meets a further spring at 1.
model:
  frequency: Omega
  define:
    stop: k*max(x1 - 1, 0)
  equations:
    x1: v1
    v1: x2 - 2*x1 - c*v1 - stop + A*cos(Omega*t)
    x2: v2
    v2: x1 - 2*x2 - c*v2
parameters: {c: 0.05, k: 3, A: 0.25, log10_p: 2}
studies:
  response:
    title: Two masses and a stop
    description: Both resonances lean over once the first mass meets its stop.
    vary: {Omega: [0.7, 2.5]}
