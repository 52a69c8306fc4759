# Which folds belong to the beam, and which to the smoothing? Each is followed in log10_p and
# compared with the unsmoothed beam, which is the section at log10_p = inf.
model: impacting_beam
parameters: {xi: 0.03, beta: 0.885, alpha: 5.9, nu: 0, I: 0.2, log10_p: 2}

studies:
  # The paper's three cases.
  moderate_impact:
    vary: {Omega: [0.5, 3.0]}
    sections: {log10_p: [1.1, 1.5, 2, inf]}
    robustness: {tolerance: 1e-3}

  hard_impact:
    parameters: {alpha: 10, beta: 1.5}
    vary: {Omega: [0.5, 3.2]}
    sections: {log10_p: [1.1, 1.5, 2, inf]}
    robustness: {tolerance: 1e-3}

  discontinuous_forcing:
    parameters: {nu: 1}
    vary: {Omega: [0.5, 3.0]}
    sections: {log10_p: [1.1, 1.5, 2, inf]}
    robustness: {tolerance: 1e-3}

  # p = Theta(alpha): the smoothing beyond which no induced fold remains.
  theta:
    vary: {Omega: [0.7, 1.0]}
    sections: {log10_p: [1.1]}
    loci: {log10_p: [0.9, 3]}
    cusp_loci: {alpha: [4, 20]}

  # The paper fixes K = 100, and asserts that K does not matter once tanh(K) is 1.
  sign_function:
    parameters: {nu: 1}
    vary: {Omega: [0.5, 3.0]}
    sections: {K: [3, 5, 20, 100, 1000]}
    loci: {K: [3, 1000]}
