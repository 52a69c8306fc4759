#include "beam/theory/substructure.hpp"

#include <gtest/gtest.h>

#include <Eigen/Dense>
#include <cmath>
#include <numbers>

#include "beam/paper_rig.hpp"
#include "beam/theory/theory.hpp"

namespace graze::beam {
namespace {

Eigen::MatrixXd dense(const Matrix& rows) {
  Eigen::MatrixXd matrix(rows.size(), rows[0].size());
  for (int i = 0; i < matrix.rows(); ++i) {
    for (int j = 0; j < matrix.cols(); ++j) matrix(i, j) = rows[i][j];
  }
  return matrix;
}

/// In hertz, lowest first.
Eigen::VectorXd frequencies_with(const Rig& rig, int count) {
  const Substructure beam = substructure(rig, count, {});
  const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd> modes(dense(beam.mass),
                                                                        dense(beam.stiffness));
  return modes.eigenvalues().reverse().cwiseSqrt().cwiseInverse() * theory_of(rig).free.frequency();
}

TEST(Substructure, OneFunctionIsThePapersFreeFlight) {
  const Substructure beam = substructure(paper_rig(), 1, {});
  EXPECT_NEAR(beam.mass[0][0], 1, 1e-14);
  EXPECT_NEAR(beam.stiffness[0][0], 1, 1e-14);
  EXPECT_NEAR(beam.forcing[0], 1, 1e-14);
}

TEST(Substructure, TwoFunctionsHoldBothStaticShapes) {
  for (const double stop : {0.071, 0.15, 0.161}) {
    Rig rig = paper_rig();
    rig.stop_position = stop;
    const Theory theory = theory_of(rig);
    const std::vector<double> places = {0, 0.03, 0.071, 0.1, 0.1275, 0.155, 0.161};
    const Substructure beam = substructure(rig, 2, places);
    EXPECT_NEAR(beam.stiffness[0][0] / (1 + theory.alpha), 1, 1e-11);
    EXPECT_NEAR(beam.mass[0][0], theory.contact.mass / theory.free.mass, 1e-8);
    EXPECT_NEAR(beam.forcing[0], 1 + theory.nu, 1e-9);
    for (std::size_t k = 0; k < places.size(); ++k) {
      const double z = places[k] / rig.mass_position;
      EXPECT_NEAR(beam.deflections[k][0], shapes_of(rig).contact(z), 1e-10);
      EXPECT_NEAR(beam.deflections[k][0] + beam.deflections[k][1], Shapes::free(z), 1e-10);
    }
  }
}

TEST(Substructure, FrequenciesTendToThoseOfACantileverWithATipMass) {
  Rig rig = paper_rig();
  rig.mass_position = rig.length;
  const double ratio = rig.mass / (rig.mass_per_length() * rig.length);
  const auto determinant = [&](double b) {
    return 1 + std::cos(b) * std::cosh(b) +
           ratio * b * (std::cos(b) * std::sinh(b) - std::sin(b) * std::cosh(b));
  };
  const Eigen::VectorXd few = frequencies_with(rig, 6);
  const Eigen::VectorXd many = frequencies_with(rig, kMostShapes);
  for (int k = 0; k < 3; ++k) {
    double low = k * std::numbers::pi;
    double high = low + std::numbers::pi / 2;
    for (int halving = 0; halving < 60; ++halving) {
      const double middle = (low + high) / 2;
      (determinant(middle) * determinant(low) > 0 ? low : high) = middle;
    }
    const double exact = std::pow(low / rig.length, 2) *
                         std::sqrt(rig.rigidity() / rig.mass_per_length()) / (2 * std::numbers::pi);
    EXPECT_NEAR(few[k] / exact, 1, 1e-3) << k;
    EXPECT_NEAR(many[k] / exact, 1, 1e-6) << k;
  }
}

}  // namespace
}  // namespace graze::beam
