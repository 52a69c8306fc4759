# Den Hartog's oscillator: Coulomb friction of the size F. When forced slowly, it stops and sticks.
model:
  frequency: Omega
  define:
    friction: F*sign(v)
  equations:
    x: v
    v: cos(Omega*t) - c*v - x - friction
parameters: {c: 0.02, F: 0.4, log10_p: inf}
studies:
  response:
    vary: {Omega: [0.12, 2]}
    at: {Omega: [0.15, 0.5, 0.8]}
    loci: {F: [0.2, 0.6]}
    outputs: {loss: mean(friction*v)}
