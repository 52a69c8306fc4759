#include "structure/basis.hpp"

#include <Eigen/Jacobi>
#include <algorithm>
#include <cmath>
#include <numeric>

namespace graze::structure {
namespace {

// A vector with less than this outside a span, and so the square of it in energy, lies within.
constexpr double kDependent = 1e-7;
// The same for a further term's vectors. A term in proportion to M or K, as printed, needs none.
constexpr double kUnneeded = 1e-4;
constexpr std::size_t kFewRows = 4;
constexpr int kCorrectedModes = 2;

// Jacobi's method, which unlike the QR algorithm finds small eigenvalues to full precision. Returns
// the eigenvectors.
Matrix diagonalise(Matrix& matrix) {
  constexpr int kMostSweeps = 40;
  Matrix vectors = Matrix::Identity(matrix.rows(), matrix.cols());
  bool turned = true;
  for (int sweep = 0; turned && sweep < kMostSweeps; ++sweep) {
    turned = false;
    for (Index p = 0; p < matrix.rows(); ++p) {
      for (Index q = p + 1; q < matrix.rows(); ++q) {
        if (std::abs(matrix(p, q)) <= 1e-15 * std::sqrt(std::abs(matrix(p, p) * matrix(q, q))))
          continue;
        Eigen::JacobiRotation<double> rotation;
        rotation.makeJacobi(matrix, p, q);
        matrix.applyOnTheLeft(p, q, rotation.adjoint());
        matrix.applyOnTheRight(p, q, rotation);
        matrix(p, q) = matrix(q, p) = 0;
        vectors.applyOnTheRight(p, q, rotation);
        turned = true;
      }
    }
  }
  return vectors;
}

// The deflections have the energy 1, and those from `kept` on no mass. Such a one follows its
// forces at once, so it can be left out unless it moves a point or a further term ties it to the
// others.
void require_idle(const Assembly& assembly, const Matrix& deflections, Index kept) {
  constexpr double kIdle = 1e-5;
  const Index rest = deflections.cols() - kept;
  if (rest == 0) return;
  for (std::size_t k = 0; k < assembly.points.size(); ++k) {
    const Vector moves = deflections.row(assembly.points[k]);
    if (moves.tail(rest).norm() <= kIdle * moves.norm()) continue;
    throw Fault(Fault::Part::point, k,
                "with nearly all the modes, a force here moves a part without mass, because the "
                "mass matrix is singular; make that definite, or fix a smaller number of 'modes'");
  }
  for (const FurtherTerm& term : assembly.further) {
    const Vector sizes = sizes_in(term, deflections);
    const Matrix ties = without_noise(deflections.transpose() * (term.matrix * deflections),
                                      kIdle * sizes * sizes.transpose());
    if (ties.topRightCorner(kept, rest).isZero(0) && ties.bottomLeftCorner(rest, kept).isZero(0))
      continue;
    throw Fault(term.part, term.term,
                "it acts on rows without mass, whose motion the modes cannot describe; give those "
                "rows a mass");
  }
}

}  // namespace

Vector sizes_in(const FurtherTerm& term, const Matrix& deflections) {
  Vector weights = Vector::Zero(deflections.rows());
  // Scaling by the diagonal keeps the bound close where rows differ in their units.
  const Vector roots = Vector(term.matrix.diagonal()).cwiseAbs().cwiseSqrt();
  for (Index j = 0; j < term.matrix.cols(); ++j) {
    for (Sparse::InnerIterator entry(term.matrix, j); entry; ++entry) {
      const Index i = entry.row();
      const double ratio = roots[i] > 0 && roots[j] > 0 ? roots[i] / roots[j] : 1;
      weights[i] += std::abs(entry.value()) * ratio / 2;
      weights[j] += std::abs(entry.value()) / ratio / 2;
    }
  }
  Vector sizes(deflections.cols());
  for (Index k = 0; k < sizes.size(); ++k)
    sizes[k] = std::sqrt(weights.dot(deflections.col(k).cwiseAbs2()));
  return sizes;
}

std::vector<StaticVector> static_vectors(const Assembly& assembly, Pencil& pencil) {
  const Factor& factor = pencil.factor();
  const auto unit_force = [&](int row) -> Vector {
    return Vector::Unit(assembly.mass.rows(), row);
  };
  std::vector<StaticVector> statics;
  const auto add = [&](const Vector& forces) {
    statics.push_back({factor.response_to(forces).normalized()});
  };
  for (const int row : assembly.points) add(unit_force(row));
  for (Index k = 0; k < assembly.loads.cols(); ++k) add(assembly.loads.col(k));
  for (const FurtherTerm& term : assembly.further) {
    if (term.rows.size() > kFewRows) continue;
    for (const int row : term.rows) add(unit_force(row));
  }

  // Which of the rest are needed is decided once, so that the bases are nested.
  const int lowest = pencil.whole(kCorrectedModes);
  Span span;
  for (int k = 0; k < lowest; ++k) span.add(pencil.spectrum().vector(k), kDependent);
  for (const StaticVector& each : statics) span.add(each.energy, kDependent);
  for (int k = 0; k < lowest; ++k) {
    const Matrix mode = factor.deflection(pencil.spectrum().vector(k));
    for (const FurtherTerm& term : assembly.further) {
      if (term.rows.size() <= kFewRows) continue;
      const Vector forces = term.matrix * mode;
      const Vector scale = term.matrix.cwiseAbs() * mode.cwiseAbs();
      if (forces.norm() <= 1e-12 * scale.norm()) continue;  // A stiffness, in a rigid mode.
      const Vector energy = factor.response_to(forces).normalized();
      if (span.add(energy, kUnneeded)) statics.push_back({energy, k + 1});
    }
  }
  return statics;
}

Basis ritz_basis(const Assembly& assembly, Pencil& pencil, const std::vector<StaticVector>& statics,
                 int modes) {
  Span span;
  for (int k = 0; k < modes; ++k) span.add(pencil.spectrum().vector(k), kDependent);
  for (const StaticVector& each : statics) {
    if (modes >= each.least_modes) span.add(each.energy, kDependent);
  }
  const Matrix energy = span.columns();
  const Index size = energy.cols();
  Matrix deflections(energy.rows(), size);
  Matrix mass(size, size);
  for (Index k = 0; k < size; ++k) {
    deflections.col(k) = pencil.factor().deflection(energy.col(k));
    const Vector momentum = assembly.mass.selfadjointView<Eigen::Lower>() * deflections.col(k);
    for (Index i = 0; i <= k; ++i) mass(i, k) = mass(k, i) = deflections.col(i).dot(momentum);
  }
  const Matrix vectors = diagonalise(mass);

  std::vector<Index> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](Index a, Index b) { return mass(a, a) > mass(b, b); });
  Matrix turn(size, size);
  Vector inertias(size);
  for (Index k = 0; k < size; ++k) {
    turn.col(k) = vectors.col(order[k]);
    inertias[k] = mass(order[k], order[k]);
    if (deflections.row(assembly.points[0]).dot(turn.col(k)) < 0) turn.col(k) *= -1;
  }
  if (inertias[size - 1] < -1e-10 * inertias[0]) {
    throw Fault(Fault::Part::mass, 0,
                "it is not positive semidefinite: some motion has a negative kinetic energy");
  }
  deflections = deflections * turn;
  const Index kept = (inertias.array() > kMassless * inertias[0]).count();
  require_idle(assembly, deflections, kept);

  Basis basis{energy * turn.leftCols(kept), inertias.head(kept), deflections.leftCols(kept), {}};
  for (Index k = 0; k < kept; ++k) {
    basis.eigenvalues.push_back(pencil.eigenvalue(inertias[k], deflections.col(k)));
    basis.shapes.col(k) /= std::sqrt(inertias[k]);
  }
  return basis;
}

}  // namespace graze::structure
