// Pseudo-arclength continuation of periodic orbits, corrected by multiple shooting.
#pragma once

#include "orbit.hpp"

namespace judge {

struct Window {
  Parameter parameter = kDrive;
  double low = 0, high = 1;

  double width() const { return high - low; }
};

struct Path {
  std::vector<Orbit> orbits;
  bool complete = false;  // it has reached an end of the window, where its last orbit lies
};

// Follows the branch from near `first`, at one end of the window, until it leaves the window. It
// goes straight through branch points. Steps are relative to the orbit's size and to the window.
Path follow(const Orbit& first, const Window& window, double longest_step);

}  // namespace judge
