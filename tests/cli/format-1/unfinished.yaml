# The study of unfinished.h5.checkpoint, which graze 0.1.0 left part-way through the loci.
model:
  frequency: Omega
  equations:
    x: v
    v: A*cos(Omega*t) - 0.1*v - x - 2*max(x - 1, 0)
parameters: {A: 0.2, log10_p: inf}
tolerance: 1e-5
studies:
  stop:
    vary: {Omega: [0.8, 1.3]}
    loci: {A: [0.19, 0.2]}
