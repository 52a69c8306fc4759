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
        return "the orbit needs more mesh intervals than are allowed, as where a very fast mode "
               "has too little damping to die away. Damp that, loosen `tolerance`, or keep the "
               "window away from very slow forcing";
      case EndReason::unbounded:
        return "the orbit grows without bound. Add damping, or keep the window away from here";
      case EndReason::sliding:
        return "beyond it the orbit would lie on a switching surface that repels it on both sides, "
               "so the law has no unique motion. Check the sign of the switched term, or use a "
               "finite log10_p";
      case EndReason::chatter:
        return "beyond it the impacts follow one another ever faster, until the body rests on the "
               "wall. Such motions are found by time integration alone";
      case EndReason::discontinuity:
        return "the law has no unique motion here, and none near it beyond: two impacts coincide, "
               "or the gentlest impact still makes a finite jump. Use stiff stops in place of the "
               "impacts to follow it further";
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
