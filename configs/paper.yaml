# Every continuation in Elmegård, Krauskopf, Osinga, Starke and Thomsen, "Bifurcation analysis of a
# smoothed model of a forced impacting beam and comparison with an experiment".
model: impacting_beam
parameters: {xi: 0.03, beta: 0.885, alpha: 5.9, nu: 1, I: 0.2, log10_p: 2}

studies:
  # The hardening resonance, with its two folds.
  response:
    parameters: {nu: 0}
    vary: {Omega: [0.5, 3.0]}

  # A soft smoothing induces two more folds, which vanish in a cusp as it sharpens.
  moderate_impact:
    parameters: {nu: 0}
    vary: {Omega: [0.5, 3.0]}
    sections: {log10_p: [1.1]}
    loci: {log10_p: [1, 3]}

  # A harder impact needs a sharper smoothing.
  hard_impact:
    parameters: {nu: 0, alpha: 10, beta: 1.5}
    vary: {Omega: [0.5, 3.2]}
    sections: {log10_p: [1.1]}
    loci: {log10_p: [1, 3]}

  # With a jump in the forcing there are four folds at every p.
  discontinuous_forcing:
    vary: {Omega: [0.5, 3.0]}
    sections: {log10_p: [1.5]}
    loci: {log10_p: [1, 3]}

  # Before the isola is born, while it exists, and after it has merged with the main branch.
  isola:
    vary: {Omega: [0.5, 3.0]}
    sections: {I_l: [0.0463, 0.0475, 0.0487]}
    loci: {I_l: [0.045, 0.05]}

  # The resonance tongue, with both fold loci.
  tongue:
    vary: {Omega: [0.5, 3.0]}
    sections: {I_l: {from: 0.01, to: 0.25, count: 241}}
    loci: {I_l: [0.01, 0.25]}

  # The sections that the paper lays over its measurements.
  comparison:
    vary: {Omega: [0.5, 3.0]}
    sections: {I_l: [0.03, 0.07, 0.11, 0.16, 0.20, 0.24]}
