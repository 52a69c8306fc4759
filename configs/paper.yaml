# Every continuation in Elmegård, Krauskopf, Osinga, Starke and Thomsen, "Bifurcation analysis of a
# smoothed model of a forced impacting beam and comparison with an experiment". Its Figures 5,
# 6 and 10 are among the report's figures of the model.
model: impacting_beam
parameters: {xi: 0.03, beta: 0.885, alpha: 5.9, nu: 1, I: 0.2, log10_p: 2}

studies:
  response:
    title: The hardening resonance
    description: Figure 7 of the paper. The stops bend the resonance over, and it has two folds.
    parameters: {nu: 0}
    vary: {Omega: [0.5, 3.0]}

  moderate_impact:
    title: Folds that the smoothing induces
    description: >-
      Figure 8 of the paper. A soft smoothing induces two more folds, which vanish in a cusp as it
      sharpens.
    parameters: {nu: 0}
    vary: {Omega: [0.5, 3.0]}
    sections: {log10_p: [1.1]}
    loci: {log10_p: [1, 3]}

  hard_impact:
    title: A harder impact
    description: Figure 9 of the paper. A stiffer stop needs a sharper smoothing.
    parameters: {nu: 0, alpha: 10, beta: 1.5}
    vary: {Omega: [0.5, 3.2]}
    sections: {log10_p: [1.1]}
    loci: {log10_p: [1, 3]}

  discontinuous_forcing:
    title: A jump in the forcing
    description: Figure 11 of the paper. With a jump in the forcing there are four folds at every p.
    vary: {Omega: [0.5, 3.0]}
    sections: {log10_p: [1.5]}
    loci: {log10_p: [1, 3]}

  isola:
    title: The life of an isola
    description: >-
      Figure 12 of the paper. The response before the isola is born, while it exists, and after it
      has merged with the main branch.
    vary: {Omega: [0.5, 3.0]}
    sections: {I_l: [0.0463, 0.0475, 0.0487]}
    loci: {I_l: [0.045, 0.05]}

  tongue:
    title: The resonance tongue
    description: >-
      Figure 13(a) of the paper. The response over frequency and forcing, with both fold loci.
    vary: {Omega: [0.5, 3.0]}
    sections: {I_l: {from: 0.01, to: 0.25, count: 241}}
    loci: {I_l: [0.01, 0.25]}

  comparison:
    title: The sections of the experiment
    description: >-
      The curves of Figure 14 of the paper, which lays them over its measurements. Those are not
      public, and are not shown.
    vary: {Omega: [0.5, 3.0]}
    sections: {I_l: [0.03, 0.07, 0.11, 0.16, 0.20, 0.24]}
