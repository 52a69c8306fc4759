// usage: graze_locus COPIES
//
// Just the work that AUTO-07p does for the fold locus: a branch from its start to the first folds,
// and the locus through one of them. A study would also trace the rest of the branch, a scout, and
// the loci of the other folds. Each copy has its own I, from 0.19 to 0.21, and prints its cusp.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "beam/impacting_beam.hpp"
#include "continuation/newton/petsc_session.hpp"
#include "continuation/start/branch.hpp"
#include "continuation/start/first_orbit.hpp"
#include "continuation/start/locus.hpp"

int main(int argc, char** argv) {
  using namespace graze::continuation;  // NOLINT(google-build-using-namespace)
  const int copies = argc > 1 ? std::stoi(argv[1]) : 2;
  const PetscSession session;
  const graze::model::Model beam = graze::beam::impacting_beam();
  const auto index = [&](const char* name) { return beam.find_parameter(name).value(); };
  Engine engine(beam);

  const Range to_folds{index("Omega"), 0.5, 0.92};
  const std::vector<Range> plane = {{index("Omega"), 0.5, 1}, {index("log10_p"), 1.1, 2.6}};
  std::vector<double> parameters = beam.default_parameters();
  parameters[index("nu")] = 0;
  parameters[index("Omega")] = to_folds.low;
  parameters[index("log10_p")] = plane[1].low;

  fmt::print("kind,I,Omega,log10_p\n");
  for (int copy = 0; copy < copies; ++copy) {
    parameters[index("I")] = std::lerp(0.19, 0.21, copy / (copies - 1.0));
    const auto first = orbit_from_rest(engine, to_folds, parameters, std::array{0.0, 0.0});
    const Path branch = trace_branch(engine, to_folds, first.value()).value();
    const auto fold =
        std::find_if(branch.points.begin(), branch.points.end(),
                     [](const CurvePoint& s) { return s.special == PointKind::fold; });
    if (fold == branch.points.end()) return 1;
    const Path locus = trace_locus(engine, PointKind::fold, plane, *fold->orbit, {}).value();
    for (const CurvePoint& curve_point : locus.points) {
      if (!curve_point.special) continue;
      fmt::print("{},{},{},{}\n", name(*curve_point.special), parameters[index("I")],
                 curve_point.coordinates[0], curve_point.coordinates[1]);
    }
  }
}
