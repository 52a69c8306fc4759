#include "model.hpp"

#include <stdexcept>

namespace judge {
namespace {

// In the order of the enums.
constexpr std::array<const char*, kParameters> kParameterNames = {
    "drive", "Omega", "A",  "F", "e",       "c",  "k",  "k3", "g",    "ratio", "ks",
    "cs",    "kc",    "mu", "a", "b",       "m2", "m3", "m4", "site", "xi",    "alpha",
    "beta",  "nu",    "I",  "K", "log10_p", "r",  "G",  "Fs", "Fs2",  "kt",    "kt2"};
constexpr std::array kEquationNames = {"one_stop", "two_stops", "hertz", "duffing",  "self_excited",
                                       "twins",    "chain",     "beam",  "one_wall", "two_walls",
                                       "ball",     "friction",  "joint", "damper"};

int index_of(const auto& names, const std::string& name) {
  for (size_t i = 0; i < names.size(); ++i) {
    if (name == names[i]) return static_cast<int>(i);
  }
  throw std::runtime_error("unknown name '" + name + "'");
}

}  // namespace

Parameter parameter_named(const std::string& name) {
  return static_cast<Parameter>(index_of(kParameterNames, name));
}

Equations equations_named(const std::string& name) {
  return static_cast<Equations>(index_of(kEquationNames, name));
}

const char* name_of(Parameter parameter) { return kParameterNames[parameter]; }

std::vector<Surface> Model::surfaces() const {
  if (equations == Equations::beam) return {{0, 1}, {0, -1}};
  if (value[kStopStiffness] == 0) return {};
  if (equations == Equations::two_stops) return {{0, 1}, {0, -value[kGapRatio]}};
  if (equations == Equations::twins) return {{0, 1}, {2, 1}};
  return {{2 * static_cast<int>(value[kSite]), 1}};
}

}  // namespace judge
