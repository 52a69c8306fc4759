// Which equations a case has, their dimensionless parameters, and where they switch.
#pragma once

#include <array>
#include <cmath>
#include <string>
#include <vector>

namespace judge {

constexpr int kMaxStates = 8;
constexpr int kMaxSurfaces = 2;

enum class Equations {
  one_stop,
  two_stops,
  hertz,
  duffing,
  self_excited,
  twins,
  chain,
  beam,
  // Those from here on have contacts.
  one_wall,
  two_walls,
  ball,
  friction,
  joint,
  damper
};

// A parameter that a case does not give is 0, but for those that Model's constructor sets.
enum Parameter {
  kDrive,  // multiplies all forcing: 0 is rest, and 1 is the case
  kOmega,
  kForce,
  kLoad,
  kPumping,
  kDamping,
  kStiffness,
  kCubic,
  kGap,
  kGapRatio,
  kStopStiffness,
  kStopDamping,
  kCoupling,
  kExcitation,
  kVanDerPol,
  kRayleigh,
  kMass2,
  kMass3,
  kMass4,
  kSite,  // the mass of a chain that has the stop or the cubic spring, from 0
  kXi,
  kAlpha,
  kBeta,
  kNu,
  kShaking,
  kSignSharpness,
  kLog10P,
  kRestitution,
  kGravity,
  kSlip,  // the force of friction, or at which a slider slips
  kSlip2,
  kJointStiffness,
  kJointStiffness2,
  kParameters
};

// Both throw on an unknown name.
Parameter parameter_named(const std::string& name);
Equations equations_named(const std::string& name);
const char* name_of(Parameter parameter);

// A mass is in contact where its position is beyond reach * gap, as seen from 0.
struct Surface {
  int position;  // the state; the next one is its velocity
  double reach;
};

// The states are x1, v1, x2, v2, ..., and then the forces of any sliders.
struct Model {
  Equations equations = Equations::duffing;
  int states = 2;
  std::array<double, kParameters> value{};

  Model() { value[kDrive] = value[kGap] = value[kGapRatio] = 1; }

  Model with(Parameter parameter, double new_value) const {
    Model changed = *this;
    changed.value[parameter] = new_value;
    return changed;
  }
  bool exact() const { return std::isinf(value[kLog10P]); }
  bool has_contacts() const { return equations >= Equations::one_wall; }
  bool has_walls() const {
    return has_contacts() && equations != Equations::friction && equations != Equations::joint;
  }
  std::vector<Surface> surfaces() const;
  // Whether -x(t) is a motion whenever x(t) is.
  bool odd() const { return value[kPumping] != 0 && value[kForce] == 0; }
};

}  // namespace judge
