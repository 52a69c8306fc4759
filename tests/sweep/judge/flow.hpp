// Integration over a stretch of forcing phase, through switches.
#pragma once

#include <Eigen/Core>
#include <optional>

#include "model.hpp"

namespace judge {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

// What a motion meets in a model with contacts.
struct Events {
  double stick = INFINITY;  // how far it is from gaining or losing a phase of sticking
  int impacts = 0, releases = 0;
  unsigned met = 0;  // a bit for each barrier
  bool slips = false;
  bool chatters = false;  // completely, until it rests on a wall

  void add(const Events& later) {
    stick = std::min(stick, later.stick);
    impacts += later.impacts;
    releases += later.releases;
    met |= later.met;
    slips |= later.slips;
    chatters |= later.chatters;
  }
};

struct Flight {
  Vector end;
  Matrix derivative;  // of `end`: by the start, and in the last column by the free parameter
  double graze;       // exact models: the least distance of a turning point from a surface
  Events events = {};
};

// Both give nothing if the motion blows up or takes too many steps. `tolerance` is for one step.
std::optional<Flight> fly(const Model& model, Parameter free, const Vector& start, double from,
                          double to, double tolerance);
std::optional<Vector> advance(const Model& model, const Vector& start, double from, double to,
                              double tolerance);

}  // namespace judge
