# The study of unfinished.h5.checkpoint. It holds the section, whose orbits strike and stick, but no locus.
model:
  frequency: Omega
  equations:
    x: v
    v: cos(Omega*t) - 0.05*v - x - F*sign(v)
  impacts:
    - {gap: 1 - x, then: {v: -0.5*v}}
parameters: {F: 0.6, log10_p: inf}
tolerance: 1e-5
studies:
  rubbing:
    vary: {Omega: [0.55, 0.8]}
    at: {Omega: [0.6, 0.75]}
    loci: {F: [0.58, 0.62]}
    attractors: none
