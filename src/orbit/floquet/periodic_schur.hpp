// The periodic QR algorithm. Rotations Q_j, with Q_k = Q_0, turn each factor A_j into
// Q_{j+1}' A_j Q_j, which keeps the eigenvalues of the product. The factors first take the form
//
//        H          T_{k-2}            T_0
//    [x x x x]     [x x x x]        [x x x x]
//    [x x x x]     [  x x x]  ...   [  x x x]
//    [  x x x]     [    x x]        [    x x]
//    [    x x]     [      x]        [      x]
//
// and QR sweeps then shrink the subdiagonal of H until only blocks of one or two rows are left. An
// eigenvalue is then a product of diagonal entries, and so is accurate relative to its own size.
#pragma once

#include <complex>
#include <span>
#include <vector>

namespace graze::orbit {

/// The eigenvalues of 2^exponent A_{k-1} ... A_0, with conjugates adjacent and otherwise in no
/// order, or none if the iteration fails. The row-major factors, which are overwritten, should have
/// norms near 1.
std::vector<std::complex<double>> periodic_schur_eigenvalues(std::span<double> factors, int n,
                                                             int exponent);

}  // namespace graze::orbit
