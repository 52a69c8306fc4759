#include "beam/theory/substructure.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <Eigen/QR>
#include <cmath>
#include <set>
#include <utility>

#include "beam/theory/piecewise.hpp"
#include "beam/theory/shapes.hpp"

namespace graze::beam {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Polynomials in which the shape functions are found. The curvature of each is one Legendre
/// polynomial between two of the clamp, the stop, the mass and the tip. They are orthonormal, so
/// the stiffness is the identity, and the static shape under a force at z has the coefficients
/// `at(z)`.
class Polynomials {
 public:
  Polynomials(const Rig& rig, int degrees) {
    double start = 0;
    for (const double end : std::set{rig.stop_position, rig.mass_position, rig.length})
      lengths_.push_back(end - std::exchange(start, end));
    for (std::size_t piece = 0; piece < lengths_.size(); ++piece) {
      for (int degree = 0; degree < degrees; ++degree) {
        Piecewise curvature(lengths_.size(), Series::Zero(degrees + 2));
        curvature[piece][degree] = std::sqrt((2 * degree + 1) / lengths_[piece]);
        functions_.push_back(deflection_of(curvature, lengths_));
      }
    }
  }

  [[nodiscard]] VectorXd at(double z) const {
    return of_each([&](const Piecewise& f) { return value_at(f, lengths_, z); });
  }
  [[nodiscard]] VectorXd integrals() const {
    return of_each([&](const Piecewise& f) { return integral_of(f, lengths_); });
  }
  [[nodiscard]] MatrixXd products() const {
    MatrixXd all(functions_.size(), functions_.size());
    for (int j = 0; j < all.cols(); ++j)
      all.col(j) = of_each([&](auto& f) { return inner_product(f, functions_[j], lengths_); });
    return all;
  }

 private:
  template <class Measure>
  [[nodiscard]] VectorXd of_each(const Measure& measure) const {
    VectorXd values(functions_.size());
    for (int i = 0; i < values.size(); ++i) values[i] = measure(functions_[i]);
    return values;
  }

  Lengths lengths_;
  std::vector<Piecewise> functions_;
};

/// The coefficients of two or more functions. `gauges` give a_1 and a_2 from coefficients. The
/// modes get the length `size`.
MatrixXd craig_bampton(const MatrixXd& gauges, const MatrixXd& mass, int count, double size) {
  // With gauges = Q R, the later columns of Q span all that is 0 at both places.
  const Eigen::HouseholderQR<MatrixXd> factors(gauges);
  const MatrixXd q = factors.householderQ();
  const MatrixXd held = q.rightCols(q.cols() - 2);
  const Eigen::SelfAdjointEigenSolver<MatrixXd> modes(held.transpose() * mass * held);
  MatrixXd basis(mass.rows(), count);
  // The static shapes that are 1 at one place and 0 at the other.
  basis.leftCols(2) = gauges * (gauges.transpose() * gauges).inverse();
  // The lowest modes have the most mass for their stiffness, and come last.
  for (int k = 2; k < count; ++k)
    basis.col(k) = size * held * modes.eigenvectors().col(held.cols() + 1 - k);
  return basis;
}

Matrix symmetric_rows(const MatrixXd& matrix) {
  Matrix rows(matrix.rows());
  for (int i = 0; i < matrix.rows(); ++i) {
    for (int j = 0; j < matrix.cols(); ++j) rows[i].push_back((matrix(i, j) + matrix(j, i)) / 2);
  }
  return rows;
}

}  // namespace

Substructure substructure(const Rig& rig, int shape_count, std::span<const double> places) {
  // All the modes may lie on one stretch, and each half wave takes pi / 2 degrees.
  const Polynomials polynomials(rig, 2 * shape_count + 12);
  const VectorXd at_mass = polynomials.at(rig.mass_position);
  const MatrixXd mass =
      rig.mass * at_mass * at_mass.transpose() + rig.mass_per_length() * polynomials.products();
  const VectorXd forcing = rig.mass * at_mass + rig.mass_per_length() * polynomials.integrals();
  const VectorXd free = at_mass / at_mass.squaredNorm();

  MatrixXd basis = free;
  if (shape_count > 1) {
    MatrixXd gauges(at_mass.size(), 2);
    gauges << at_mass,
        polynomials.at(rig.stop_position) / Shapes::free(rig.stop_position / rig.mass_position);
    basis = craig_bampton(gauges, mass, shape_count, free.norm());
  }

  const VectorXd load = basis.transpose() * forcing / free.dot(forcing);
  Substructure result{symmetric_rows(basis.transpose() * mass * basis / free.dot(mass * free)),
                      symmetric_rows(basis.transpose() * basis / free.squaredNorm()),
                      {load.begin(), load.end()},
                      {}};
  for (const double z : places) {
    const VectorXd row = basis.transpose() * polynomials.at(z);
    result.deflections.emplace_back(row.begin(), row.end());
  }
  return result;
}

}  // namespace graze::beam
