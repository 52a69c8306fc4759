// usage: graze_locus STUDY.yaml KIND END
//
// Just the work that AUTO-07p does for a locus. For each section of the file's first study, which
// needs `loci`: the branch from the low end of `vary` to END, and the locus through its first point
// of this KIND, such as fold or torus. A study would also trace the rest of the branch, scouts, and
// the other points' loci. Prints the special points and the ends of each locus.
#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

#include "beam/built_in.hpp"
#include "config/study_file.hpp"
#include "continuation/newton/petsc_session.hpp"
#include "continuation/start/branch.hpp"
#include "continuation/start/first_orbit.hpp"
#include "continuation/start/locus.hpp"

namespace graze::continuation {
namespace {

Range range_of(const study::Window& window) { return {window.parameter, window.low, window.high}; }

Path first_locus(Engine& engine, const study::Study& study, std::vector<double> parameters,
                 const std::string& kind, double end) {
  const Range approach{study.vary.parameter, study.vary.low, end};
  parameters[approach.parameter] = approach.low;
  const std::vector<double> rest(study.model->states.size());
  const auto first = orbit_from_rest(engine, approach, parameters, rest);
  const Path branch = trace_branch(engine, approach, first.value()).value();
  const auto seed = std::ranges::find_if(branch.points, [&](const CurvePoint& point) {
    return point.special && name(*point.special) == kind;
  });
  if (seed == branch.points.end()) throw std::runtime_error("no " + kind + " on the branch");
  const std::vector<Range> plane = {range_of(study.vary), range_of(study.loci.value())};
  return trace_locus(engine, seed->special.value(), plane, seed->orbit.value(), {}).value();
}

void print_points(const Path& locus, std::vector<double> parameters) {
  for (const CurvePoint& point : locus.points) {
    if (!point.special && &point != &locus.points.front() && &point != &locus.points.back())
      continue;
    // The locus may have an unknown of its own before the study's two.
    for (std::size_t k = locus.ranges.size() - 2; k < locus.ranges.size(); ++k)
      parameters[locus.ranges[k].parameter] = point.coordinates[k];
    fmt::print("{},{}\n", point.special ? name(*point.special) : name(locus.kind),
               fmt::join(parameters, ","));
  }
}

void print_loci(const study::Study& study, const std::string& kind, double end) {
  if (!study.loci) throw std::runtime_error("the study has no `loci`");
  Engine engine(*study.model, {.tolerance = study.tolerance});
  fmt::print("kind");
  for (const auto& parameter : study.model->parameters) fmt::print(",{}", parameter.name);
  fmt::print("\n");
  for (std::int64_t section = 0; section < study.section_count(); ++section) {
    const std::vector<double> parameters = study.section_parameters(section);
    print_points(first_locus(engine, study, parameters, kind, end), parameters);
  }
}

}  // namespace
}  // namespace graze::continuation

int main(int argc, char** argv) try {
  using namespace graze;  // NOLINT(google-build-using-namespace)
  if (argc != 4) throw std::runtime_error("usage: graze_locus STUDY.yaml KIND END");
  const continuation::PetscSession session;
  const config::StudyFile file = config::read_study_file(argv[1], beam::built_in());
  continuation::print_loci(file.studies.front(), argv[2], std::stod(argv[3]));
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
