#include "contacts.hpp"

namespace judge {
namespace {

// The wall that stops `side` times a position at `reach`. `share` is how a unit step of that
// position is divided among the states, and each velocity follows its position.
Barrier wall(double side, double reach, const Form& position, const State& share) {
  Barrier result{true, reach * term(kOne) - side * position, -side * share, Form::Zero(),
                 State::Zero()};
  for (const int i : {0, 2}) {
    result.held[i + 1] = result.gap[i];
    result.push[i + 1] = result.shift[i];
  }
  return result;
}

void add_slider(ContactSystem& system, int state, double stiffness, double limit) {
  system.free.row(1) -= term(state);
  system.free.row(state) = stiffness * term(1);
  for (const double side : {1, -1}) {
    const Form gap = limit * term(kOne) - side * term(state);
    const State inwards = -side * State::Unit(state);
    system.barriers.push_back({false, gap, inwards, gap, inwards});
  }
}

void add_loose_mass(ContactSystem& system, const Model& model) {
  const double mass = model.value[kMass2];
  const Form link = model.value[kCoupling] * (term(2) - term(0)) +
                    model.value[kStopDamping] * (term(3) - term(1));
  system.free.row(1) += link;
  system.free.row(2) = term(3);
  system.free.row(3) = -link / mass;
  for (const double side : {1, -1}) {
    system.barriers.push_back(
        wall(side, model.value[kGap], term(2) - term(0), State(-mass, 0, 1, 0) / (1 + mass)));
  }
}

}  // namespace

ContactSystem::ContactSystem(const Model& model)
    : friction(model.equations == Equations::friction ? model.value[kSlip] : 0),
      restitution(model.value[kRestitution]) {
  const auto& p = model.value;
  free.row(0) = term(1);
  free.row(1) = (p[kForce] + p[kShaking] * p[kOmega] * p[kOmega]) * term(kWave) +
                (p[kLoad] - p[kGravity]) * term(kOne) - p[kDamping] * term(1) -
                p[kStiffness] * term(0) - p[kCubic] * term(kCube);
  switch (model.equations) {
    case Equations::two_walls:
      barriers.push_back(wall(-1, p[kGapRatio] * p[kGap], term(0), State::Unit(0)));
      [[fallthrough]];
    case Equations::one_wall:
      barriers.push_back(wall(1, p[kGap], term(0), State::Unit(0)));
      break;
    case Equations::ball:
      barriers.push_back(wall(-1, 0, term(0), State::Unit(0)));
      break;
    case Equations::joint:
      add_slider(*this, 2, p[kJointStiffness], p[kSlip]);
      if (model.states == 4) add_slider(*this, 3, p[kJointStiffness2], p[kSlip2]);
      break;
    case Equations::damper:
      add_loose_mass(*this, model);
      break;
    default:
      break;
  }
}

}  // namespace judge
