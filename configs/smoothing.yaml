# Which folds belong to the beam, and which to the smoothing? Each is followed in log10_p and
# compared with the unsmoothed beam, which is the section at log10_p = inf.
model: impacting_beam
parameters: {xi: 0.03, beta: 0.885, alpha: 5.9, nu: 0, I: 0.2, log10_p: 2}

studies:
  moderate_impact:
    title: Which folds are real, for a moderate impact
    description: The case of the paper's Figure 8, at three smoothings and with none.
    vary: {Omega: [0.5, 3.0]}
    sections: {log10_p: [1.1, 1.5, 2, inf]}
    robustness: {tolerance: 1e-3}

  hard_impact:
    title: Which folds are real, for a hard impact
    description: The case of the paper's Figure 9, at three smoothings and with none.
    parameters: {alpha: 10, beta: 1.5}
    vary: {Omega: [0.5, 3.2]}
    sections: {log10_p: [1.1, 1.5, 2, inf]}
    robustness: {tolerance: 1e-3}

  discontinuous_forcing:
    title: Which folds are real, with a jump in the forcing
    description: The case of the paper's Figure 11, at three smoothings and with none.
    parameters: {nu: 1}
    vary: {Omega: [0.5, 3.0]}
    sections: {log10_p: [1.1, 1.5, 2, inf]}
    robustness: {tolerance: 1e-3}

  theta:
    title: The smoothing that a stiffness needs
    description: >-
      p = Theta(alpha), beyond which no induced fold remains. The paper names this curve, and has no
      figure of it.
    vary: {Omega: [0.7, 1.0]}
    sections: {log10_p: [1.1]}
    loci: {log10_p: [0.9, 3]}
    cusp_loci: {alpha: [4, 20]}

  sign_function:
    title: The sharpness of the sign function
    description: >-
      The paper fixes K = 100 by its Figure 6, and asserts that K does not matter once tanh(K) is 1.
    parameters: {nu: 1}
    vary: {Omega: [0.5, 3.0]}
    sections: {K: [3, 5, 20, 100, 1000]}
    loci: {K: [3, 1000]}
