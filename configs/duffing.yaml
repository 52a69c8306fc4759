# A hardening Duffing oscillator.
model:
  frequency: Omega
  equations:
    x: v
    v: -c*v - x - x^3 + A*cos(Omega*t)
parameters: {c: 0.04}
studies:
  resonance:
    title: A hardening resonance
    description: It leans over as the forcing grows, and two folds are born in a cusp.
    vary: {Omega: [0.7, 1.6]}
    sections: {A: [0.01, 0.03, 0.05]}
    loci: {A: [0.005, 0.05]}
  symmetry_breaking:
    title: Symmetry breaking
    description: >-
      Under strong forcing the symmetric orbit gives way to a lopsided one and its mirror image.
    parameters: {c: 0.2, Omega: 1}
    vary: {A: [0.5, 11.5]}
    switch_depth: 1
