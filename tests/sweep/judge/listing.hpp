// A case and what graze listed for it, made dimensionless. listing.py writes what is read here.
#pragma once

#include <istream>

#include "continuation.hpp"

namespace judge {

struct Point {
  double varied = 0, second = 0;  // the parameters of `vary` and of `loci`
  bool stable = false;
  int first_sample = 0, samples = 0;
};

struct Curve {
  std::string kind;
  int periods = 1;
  bool symmetric = false;
  bool closed = false;              // its last point repeats its first
  std::array<bool, 2> junctions{};  // whether its first and its last point lie on another curve
  std::vector<Point> points;

  bool is_branch() const { return kind == "branch"; }
};

struct Special {
  std::string kind;
  int curve = 0, place = 0;
  Point point;
};

struct Listing {
  Model model;
  Window window;
  std::optional<Parameter> second;
  // The first state at rest, at each end of the window; none if the equilibrium is not isolated.
  std::optional<std::array<double, 2>> rest;
  int switch_depth = 0;
  int nodes_per_period = 4;
  Matrix samples;  // a phase and the states in each column
  std::vector<Curve> curves;
  std::vector<Special> specials;

  // Its nodes are NaN if the samples cannot be integrated from.
  Orbit orbit(const Curve& curve, const Point& point) const;
  // Such as "Omega = 1.25", for messages.
  std::string where(const Model& at) const;
};

// Throws if the input is malformed.
Listing read_listing(std::istream& in);

// Each curve's orbits if it is a branch, and otherwise none.
using BranchOrbits = std::vector<std::vector<Orbit>>;
BranchOrbits branch_orbits(const Listing& listing);

}  // namespace judge
