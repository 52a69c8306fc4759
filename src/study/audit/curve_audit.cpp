#include "study/audit/curve_audit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "study/arcs.hpp"
#include "study/audit/integration.hpp"
#include "study/audit/multipliers.hpp"
#include "study/audit/peaks.hpp"
#include "study/controls.hpp"

namespace graze::study {
namespace {

using continuation::Curve;
using continuation::CurveKind;
using continuation::PointKind;

double coordinate(const Curve& curve, int point, std::size_t k) {
  return curve.coordinates[point * curve.free.size() + k];
}

std::vector<double> parameters_at(const Curve& curve, int point) {
  std::vector<double> parameters = curve.parameters;
  for (std::size_t k = 0; k < curve.free.size(); ++k)
    parameters[curve.free[k]] = coordinate(curve, point, k);
  return parameters;
}

// The last point repeats the first whatever happened, so the step to it is looked at.
std::vector<Fault> false_closure(const Curve& curve) {
  if (!curve.closed()) return {};
  const int last = curve.size() - 1;
  const auto jumps = [&](const auto& value) {
    double longest = 0;
    for (int k = 1; k < last; ++k) longest = std::max(longest, std::abs(value(k) - value(k - 1)));
    return std::abs(value(last) - value(last - 1)) >
           kAudit.closing_step * longest + kAudit.undecided * std::abs(value(last));
  };
  bool open = last < 3 || jumps([&](int k) { return curve.amplitude(k); });
  for (std::size_t c = 0; c < curve.free.size() && !open; ++c)
    open = jumps([&](int k) { return coordinate(curve, k, c); });
  // A closed branch turns at least twice.
  const auto turns =
      std::ranges::count_if(curve.special, [](const continuation::SpecialPoint& point) {
        return point.kind == PointKind::fold || changes_events(point.kind) ||
               point.kind == PointKind::branch_point;
      });
  if (!open && (curve.kind != CurveKind::branch || turns >= 2)) return {};
  return {{last, "it is listed as closed, but does not come back to its start"}};
}

std::vector<Fault> loose_ends(const Curve& curve, const Study& study, const Window& second) {
  std::vector<Fault> faults;
  for (const int end : {0, 1}) {
    if (curve.ends[end].reason != continuation::EndReason::window ||
        curve.kind == CurveKind::cusp_locus)
      continue;
    const int point = end * (curve.size() - 1);
    const auto on_edge = [&](std::size_t k, const Window& window) {
      return k < curve.free.size() && (coordinate(curve, point, k) == window.low ||
                                       coordinate(curve, point, k) == window.high);
    };
    if (!on_edge(0, study.vary) && !on_edge(1, second))
      faults.push_back({point, "it stops short of the edge of the window"});
  }
  return faults;
}

// A parameter that may be zero is only as accurate as a share of its window.
std::vector<double> nudged(std::vector<double> parameters, const Curve& curve, const Study& study,
                           const Window& second) {
  const std::array windows = {study.vary, second, study.cusp_loci.value_or(Window{})};
  for (std::size_t k = 0; k < curve.free.size(); ++k) {
    const Window& window = windows.at(k);
    if (window.low <= 0 && window.high >= 0)
      parameters[curve.free[k]] += kAudit.nudge * (window.high - window.low);
  }
  return parameters;
}

std::string sentence(const Study& study, const Curve& curve, const std::vector<double>& parameters,
                     const std::string& what) {
  // Enough to find the section, too.
  std::vector<int> shown = curve.free;
  for (const Axis& axis : study.sections) {
    if (std::ranges::count(shown, axis.parameter) == 0) shown.push_back(axis.parameter);
  }
  std::vector<std::string> values;
  values.reserve(shown.size());
  for (const int k : shown)
    values.push_back(fmt::format("{} = {:.9g}", study.model->parameters[k].name, parameters[k]));
  std::string kind(name(curve.kind));
  std::ranges::replace(kind, '_', ' ');
  if (curve.span.periods > 1) kind += fmt::format(" of {} periods", curve.span.periods);
  return fmt::format("On a {} at {}, {}. Try a smaller `step_scale` or `tolerance`.", kind,
                     fmt::join(values, ", "), what);
}

}  // namespace

std::vector<std::string> audit_curve(const Study& study, const Window& second,
                                     simulation::VectorField& field, const Curve& curve, int index,
                                     std::span<const orbit::Orbit> orbits, CurveSummary& summary,
                                     const std::function<void()>& heartbeat) {
  std::vector<std::string> sentences;
  summary.ended_early = summary.ended_early || curve.ended_early();
  for (const int end : {0, 1}) {
    if (curve.kind == CurveKind::branch &&
        curve.ends[end].reason == continuation::EndReason::chatter)
      summary.chatter.push_back(curve.size() == 0 ? curve.parameters[study.vary.parameter]
                                                  : coordinate(curve, end * (curve.size() - 1), 0));
  }
  if (curve.size() == 0) return sentences;
  const bool branch = curve.kind == CurveKind::branch;
  for (const std::vector<Fault>& faults :
       {branch ? unexplained_changes(curve) : std::vector<Fault>(), missing_multipliers(curve),
        false_closure(curve), loose_ends(curve, study, second)}) {
    for (const Fault& fault : faults) {
      sentences.push_back(sentence(study, curve, parameters_at(curve, fault.point), fault.what));
    }
  }

  std::vector<const orbit::Orbit*> known;
  for (const continuation::SpecialPoint& point : curve.special) known.push_back(&point.orbit);
  for (const orbit::Orbit& orbit : orbits) known.push_back(&orbit);
  const std::size_t count = std::min<std::size_t>(known.size(), kAudit.integrated_orbits);
  for (std::size_t k = 0; k < count; ++k) {
    const orbit::Orbit& orbit = *known[k * known.size() / count];
    if (!is_a_motion(field, orbit, nudged(orbit.parameters, curve, study, second), heartbeat))
      sentences.push_back(sentence(study, curve, orbit.parameters,
                                   "time integration does not confirm the listed orbit"));
  }

  if (!branch) return sentences;
  for (const Fault& fault : wrong_peaks(study, curve, known))
    sentences.push_back(sentence(study, curve, parameters_at(curve, fault.point), fault.what));
  if (!field.exact() && study.model->smoothing_parameter()) {
    summary.layers.resize(study.model->switches.size());
    for (const int end : {0, curve.size() - 1})
      measure_gaps(field, parameters_at(curve, end), study.start, summary.layers);
    std::vector<const orbit::Orbit*> ends;
    for (const orbit::Orbit& orbit : orbits) ends.push_back(&orbit);
    for (const continuation::SpecialPoint& point : curve.special) {
      if (point.point == 0 || point.point + 1 == curve.size()) ends.push_back(&point.orbit);
    }
    measure_motion(field, ends, summary.layers);
  }
  std::ranges::copy(stretches_of(curve, study.model->odd_symmetry),
                    std::back_inserter(summary.stretches));
  for (const PlacedArc& placed : stable_arcs(curve, index)) summary.arcs.push_back(placed.arc);
  return sentences;
}

}  // namespace graze::study
