# The smoothed beam, with loci of folds.
model: impacting_beam
studies:
  fold:
    parameters: {nu: 0, I: 0.2}
    vary: {Omega: [0.5, 3]}
    sections: {log10_p: [1.1]}
    loci: {log10_p: [1, 2.5]}
    attractors: none
