// The equations of the families with rigid walls, dry friction or sliders.
#pragma once

#include <Eigen/Core>

#include "model.hpp"

namespace judge {

// Every rate, gap and force of these families is a sum of multiples of a few terms: the states,
// then 1, the cosine of the phase, and the first state's cube.
constexpr int kContactStates = 4;
enum Term { kOne = kContactStates, kWave, kCube, kTerms };
using Form = Eigen::Matrix<double, 1, kTerms>;
using Rates = Eigen::Matrix<double, kContactStates, kTerms>;
using State = Eigen::Matrix<double, kContactStates, 1>;

// A wall, or one limit of a slider.
struct Barrier {
  bool wall;
  Form gap;
  State shift;  // opens the gap by 1
  Form held;    // what a reaction keeps constant: the gap's rate at a wall, and otherwise the gap
  State push;   // raises `held` by 1, and keeps the momentum
};

struct ContactSystem {
  explicit ContactSystem(const Model& model);

  Rates free = Rates::Zero();  // by time, without friction or reactions
  std::vector<Barrier> barriers;
  double friction, restitution;  // Friction acts on the first mass.

  // What it takes to keep the motion on a barrier. It is positive if the motion presses on it.
  Form reaction(const Barrier& barrier) const {
    return -barrier.held.head<kContactStates>() * free;
  }
};

inline Form term(int index) { return Form::Unit(index); }

}  // namespace judge
