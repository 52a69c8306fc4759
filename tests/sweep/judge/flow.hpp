// Integration over a stretch of forcing phase, through switches.
#pragma once

#include <Eigen/Core>
#include <optional>

#include "model.hpp"

namespace judge {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

struct Flight {
  Vector end;
  Matrix derivative;  // of `end`: by the start, and in the last column by the free parameter
  double graze;       // exact models: the least distance of a turning point from a surface
};

// Both give nothing if the motion blows up or takes too many steps. `tolerance` is for one step.
std::optional<Flight> fly(const Model& model, Parameter free, const Vector& start, double from,
                          double to, double tolerance);
std::optional<Vector> advance(const Model& model, const Vector& start, double from, double to,
                              double tolerance);

}  // namespace judge
