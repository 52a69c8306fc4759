# 25 x 21 resonance tongues of 200 sections each, with their fold loci and isolas.
#
#   graze check configs/large.yaml      # core-hours and disk
#   jobs/submit jobs/large.sbatch       # see docs/cluster.md
model: impacting_beam
parameters: {xi: 0.03, beta: 0.885, log10_p: 2}
studies:
  atlas:
    title: An atlas of the resonance tongue
    description: >-
      How the tongue of the paper's Figure 13 changes with the stiffness of the stop (alpha) and
      with the forcing in contact (nu).
    vary: {Omega: [0.5, 4.0]}
    sections:
      alpha: {from: 2, to: 14, count: 25}
      nu: {from: 0, to: 1, count: 21}
      I_l: {from: 0.001, to: 0.2, count: 200}
    loci: {I_l: [0.001, 0.2]}
