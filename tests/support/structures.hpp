// The matrices of chains and beams, whose modes are known in closed form.
#pragma once

#include <Eigen/Core>
#include <cmath>
#include <numbers>
#include <utility>

#include "formats/matrices/matrix_file.hpp"

namespace graze::support {

struct Matrices {
  Eigen::MatrixXd mass;
  Eigen::MatrixXd stiffness;
};

/// Unit masses and springs. Unless it is free, a spring holds the first mass.
inline Matrices chain(int masses, bool free = false) {
  Matrices all{Eigen::MatrixXd::Identity(masses, masses), Eigen::MatrixXd::Zero(masses, masses)};
  all.stiffness(0, 0) = free ? 0 : 1;
  for (int k = 0; k + 1 < masses; ++k)
    all.stiffness.block<2, 2>(k, k) += Eigen::Matrix2d{{1, -1}, {-1, 1}};
  return all;
}

/// Of the held chain, with modes counted from 0.
inline double chain_frequency(int masses, int mode) {
  return 2 * std::sin((2 * mode + 1) * std::numbers::pi / (4 * masses + 2));
}

/// A cantilever with unit length, mass and bending stiffness. Each node has a deflection and a
/// slope. Lumped, the slopes have no mass.
inline Matrices cantilever(int elements, bool lumped = false) {
  const double h = 1.0 / elements;
  const Eigen::Vector4d units(1, h, 1, h);
  const Eigen::Matrix4d bending{{12, 6, -12, 6}, {6, 4, -6, 2}, {-12, -6, 12, -6}, {6, 2, -6, 4}};
  Eigen::Matrix4d inertia{
      {156, 22, 54, -13}, {22, 4, 13, -3}, {54, 13, 156, -22}, {-13, -3, -22, 4}};
  if (lumped) inertia = Eigen::Vector4d(210, 0, 210, 0).asDiagonal();
  const int n = 2 * elements;
  Matrices all{Eigen::MatrixXd::Zero(n + 2, n + 2), Eigen::MatrixXd::Zero(n + 2, n + 2)};
  const Eigen::Matrix4d scales = units * units.transpose();
  for (int k = 0; k < n; k += 2) {
    all.mass.block<4, 4>(k, k) += h / 420 * inertia.cwiseProduct(scales);
    all.stiffness.block<4, 4>(k, k) += bending.cwiseProduct(scales) / (h * h * h);
  }
  return {all.mass.bottomRightCorner(n, n), all.stiffness.bottomRightCorner(n, n)};
}

/// So many copies that do not touch.
inline Matrices copies(const Matrices& one, int count) {
  const Eigen::Index n = one.mass.rows();
  Matrices all{Eigen::MatrixXd::Zero(count * n, count * n),
               Eigen::MatrixXd::Zero(count * n, count * n)};
  for (int k = 0; k < count; ++k) {
    all.mass.block(k * n, k * n, n, n) = one.mass;
    all.stiffness.block(k * n, k * n, n, n) = one.stiffness;
  }
  return all;
}

inline formats::SparseMatrix sparse(const Eigen::MatrixXd& dense) {
  formats::SparseMatrix matrix;
  matrix.rows = static_cast<int>(dense.rows());
  matrix.columns = static_cast<int>(dense.cols());
  for (int j = 0; j < matrix.columns; ++j) {
    for (int i = 0; i < matrix.rows; ++i) {
      if (dense(i, j) != 0) matrix.entries.push_back({i, j, dense(i, j)});
    }
  }
  return matrix;
}

}  // namespace graze::support
