#include "simulation/flight.hpp"

namespace graze::simulation {

std::string_view reason_for(Trouble trouble) {
  switch (trouble) {
    case Trouble::escaped:
      return "the motion grows without bound. Try another start";
    case Trouble::ambiguous:
      return "the law has no unique motion from here: impacts follow one another without end at "
             "one instant, or the motion sticks to two switches that multiply each other. Use "
             "stiff stops, or a finite log10_p";
    case Trouble::closing:
      return "an impact leaves its gap closing. The jump must reverse the speed, as in v: -r*v";
    case Trouble::in_wall:
      return "an impact leaves the motion inside a wall. Check the jump against each gap";
    case Trouble::stiff:
      return "the motion needs too many steps, since some part of it moves thousands of times "
             "faster than the forcing. Try more damping, a softer stop or a smaller log10_p";
    default:
      return "no step is short enough to go on. The equations may have no value there";
  }
}

}  // namespace graze::simulation
