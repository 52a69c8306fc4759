# Was one mode enough? The paper's rig with eight shape functions, between elastic stops.
# `make paper` runs this also with fewer (--set shapes=N) and with the paper's own model, and draws
# them side by side. docs/model.md has the answer.
model: flexible_beam
rig: rig.yaml
parameters: {log10_p: inf}

studies:
  tongue:
    title: The tongue and its folds
    description: >-
      The range of the paper's Figure 13(a). Near grazing the beam bounces on the stop, and each
      further bounce is a grazing point.
    vary: {Omega: [0.5, 3.0]}
    sections: {I: [0.065, 0.1, 0.2, 0.3]}
    loci: {I: [0.01, 0.3]}
    attractors: none

  isola:
    title: Where the fitted model has its isola
    description: >-
      At I = 0.0597 the paper's fitted model has an isola. Time integration looks for one here.
    vary: {Omega: [0.9, 1.9]}
    sections: {I: [0.0597, 0.065]}

  stops:
    title: Ever stiffer stops
    description: The paper's forcing, I = 0.2. A stiffness of 1 is the free beam's at the mass.
    vary: {Omega: [0.5, 3.0]}
    sections: {stop_stiffness: [1e2, 1e3, 1e4, 1e5]}
    attractors: none
