// The numbers by which a result describes an orbit.
#pragma once

#include <vector>

#include "model/model.hpp"
#include "orbit/mesh/orbit.hpp"

namespace graze::orbit {

/// The amplitude, and then those of a study's model::Outputs.
using Outputs = std::vector<double>;

inline constexpr int kAmplitude = 0;

/// The maximum of |first state| over the whole piecewise polynomial. An angle is measured from the
/// nearest whole turn. If it turns, this is half its swing about steady rotation.
double amplitude_of(const model::Model& model, const Orbit& orbit);

/// The amplitude of an angle that swings between two values.
double peak_of_angle(double lowest, double highest);

}  // namespace graze::orbit
