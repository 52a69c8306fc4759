#include "orbit/collocation/linear_solver.hpp"

#include "orbit/collocation/condensed_solver.hpp"

namespace graze::orbit {

std::unique_ptr<LinearSolver> make_linear_solver() { return std::make_unique<CondensedSolver>(); }

}  // namespace graze::orbit
