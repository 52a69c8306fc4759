#include "continuation/early_end.hpp"

#include <fmt/format.h>

namespace graze::continuation {

CurveEnd early_end(EndReason reason, const std::string& position, const std::string& detail) {
  const auto why = [&]() -> std::string {
    switch (reason) {
      case EndReason::no_start:
        if (!detail.empty()) return detail;
        return "no first orbit was found. Give an initial state with `start`, or move an end of "
               "the window to where the response is small";
      case EndReason::step_limit:
        return "it took the most steps allowed. Raise `max_steps`, or narrow the window";
      case EndReason::mesh_limit:
        return "the orbit needs more mesh intervals than are allowed. Loosen `tolerance`, or keep "
               "the window away from where the system is stiff or the forcing very slow";
      case EndReason::unbounded:
        return "the orbit grows without bound. Add damping, or keep the window away from here";
      case EndReason::sliding:
        return "beyond it the orbit would slide along a switching surface, which is outside the "
               "method. Use a finite log10_p";
      case EndReason::internal_error:
        return fmt::format("{}. Check any PETSc options; otherwise this is a fault in graze",
                           detail);
      default:
        if (!detail.empty()) return detail;
        return "the corrector failed even at the shortest step. The orbit may be too unstable "
               "here, or the equations not smooth. Try a smaller `step_scale` or `tolerance`";
    }
  };
  return {reason, fmt::format("at {}: {}.", position, why())};
}

}  // namespace graze::continuation
