// Mistakes in walls and limits that show before anything is computed.
#pragma once

#include "model/model.hpp"

namespace graze::model {

struct BarrierFault {
  int surface = 0;
  std::string what;  ///< With what to do.
};

/// A wall whose jump leaves the gap closing wherever that is tried, or limits in the wrong order.
std::optional<BarrierFault> first_faulty_barrier(const Model& model,
                                                 const std::vector<double>& parameters);

/// One that a state lies beyond, at the phase 0. Its words follow "this start".
std::optional<BarrierFault> barrier_passed_by(const Model& model,
                                              const std::vector<double>& parameters,
                                              const std::vector<double>& state);

}  // namespace graze::model
