# The six sections on which the paper compares its model with its experiment.
#   graze compare experiment.yaml synthetic_sweeps.csv -o experiment.h5
#   graze fit experiment.yaml synthetic_sweeps.csv --free alpha,xi,beta,nu
model: impacting_beam
rig: rig.yaml
parameters: {log10_p: 2}
studies:
  comparison:
    title: The model against sweeps
    description: The six sections of Figure 14 of the paper.
    vary: {Omega: [0.6, 2.8]}
    sections: {I_l: [0.03, 0.07, 0.11, 0.16, 0.20, 0.24]}
