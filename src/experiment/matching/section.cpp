#include "experiment/matching/section.hpp"

#include <algorithm>
#include <cmath>

#include "study/planning/serial.hpp"
#include "study/ranges.hpp"
#include "study/tasks/section.hpp"

namespace graze::experiment {
namespace {

using continuation::Curve;

constexpr std::size_t kRecentSections = 4;
constexpr double kWorthASearch = 0.03;  // A distance.

void add_arcs(const Curve& curve, int index, std::vector<Arc>& arcs) {
  const std::vector<double>& x = curve.coordinates;
  const auto is_inner = [&](int i) { return i > 0 && i + 1 < curve.size(); };
  const auto turns = [&](int i) {
    return is_inner(i) && (x[i] - x[i - 1]) * (x[i + 1] - x[i]) < 0;
  };
  // A special point, such as grazing, is not marked as stable even where its neighbours are.
  const auto goes_on = [&](int i) {
    return is_inner(i) && !turns(i) && curve.stable[i - 1] + curve.stable[i] != 0 &&
           curve.stable[i] + curve.stable[i + 1] != 0;
  };
  const auto end_at = [&](int i) {
    Arc::End end{.point = i, .varied = x[i], .turns = turns(i)};
    for (const continuation::SpecialPoint& special : curve.special) {
      if (special.point == i && is_inner(i)) end.kind = special.kind;
    }
    return end;
  };
  for (int first = 0, last = 1; last < curve.size(); first = last++) {
    if (curve.stable[first] + curve.stable[last] == 0) continue;
    while (goes_on(last)) ++last;
    Arc& arc = arcs.emplace_back(Arc{index, {end_at(first), end_at(last)}});
    if (x[first] > x[last]) std::swap(arc.ends[0], arc.ends[1]);
  }
}

std::vector<Curve> branches_of(continuation::Engine& engine, const study::Study& study) {
  if (!study.loci && study.switch_depth == 0 && study.period_multiple == 1 &&
      study.attractors == study::SearchLevel::none)
    return study::trace_section(engine, study, study.parameters);
  std::vector<Curve> curves;
  for (study::Finding& finding : study::run_serially(study).findings) {
    if (finding.section == study::kNoSection) continue;
    std::ranges::move(finding.curves, std::back_inserter(curves));
  }
  return curves;
}

void set_loci(study::Study& study, const study::Window& loci) {
  study.loci = loci;
  study.sections = {{loci.parameter, {study.parameters[loci.parameter]}}};
}

}  // namespace

Approach Section::approach(const Space& space, int curve, int chord,
                           const Space::Point& target) const {
  const Space::Point offset = space.offset(target, places[curve][chord]);
  const Space::Point way = space.offset(places[curve][chord + 1], places[curve][chord]);
  const double square = dot(way, way);
  const double fraction = square > 0 ? std::clamp(dot(offset, way) / square, 0.0, 1.0) : 0;
  const double distance = length(offset - fraction * way);
  return {fraction, std::isnan(distance) ? model::kInfinity : distance};
}

double Section::distance(const Space& space, const Space::Point& target) const {
  double least = model::kInfinity;
  for (int curve = 0; curve < std::ssize(curves); ++curve) {
    for (int chord = 0; chord + 1 < curves[curve].size(); ++chord)
      least = std::min(least, approach(space, curve, chord, target).distance);
  }
  return least;
}

const Arc* Section::nearest_arc(const Space& space, const Space::Point& target,
                                std::optional<int> ending) const {
  const Arc* nearest = nullptr;
  double least = model::kInfinity;
  for (const Arc& arc : arcs) {
    if (ending && !arc.ends.at(*ending).kind) continue;
    const auto [first, last] = std::minmax(arc.ends[0].point, arc.ends[1].point);
    for (int chord = first; chord < last; ++chord) {
      const double distance = approach(space, arc.curve, chord, target).distance;
      if (distance < least) nearest = &arc;
      least = std::min(least, distance);
    }
  }
  return nearest;
}

SectionTracer::SectionTracer(study::Study study, const Observations& observed)
    : study_(observed.apparatus->study_to_match(std::move(study))), observed_(observed) {
  study_.sections.clear();
  study_.at.clear();
  study_.cusp_loci.reset();
  study_.robustness.reset();
  study_.basins.reset();
  study_.peaks.reset();
  study_.all_orbits = true;
  // The slopes are differences of orbits, and the seeds must not lie far apart.
  study_.tolerance = std::min(study_.tolerance, study::Study{}.tolerance);
  study_.step_scale = std::min(study_.step_scale, study::Study{}.step_scale);
}

void SectionTracer::widen(study::Window& window, double varied) const {
  const double margin = std::min(0.1 * std::abs(varied), study_.vary.high - study_.vary.low);
  const model::Parameter& declared = study_.model->parameters[window.parameter];
  window.low = std::min(window.low, std::max(varied - margin, (varied + declared.lowest) / 2));
  window.high = std::max(window.high, std::min(varied + margin, declared.highest));
}

std::shared_ptr<const Section> SectionTracer::section_of(continuation::Engine& engine,
                                                         const study::Study& study) const {
  std::vector<double> key = study.parameters;
  key.insert(key.end(), {study.vary.low, study.vary.high, study.loci ? study.loci->high : 0,
                         static_cast<double>(study.attractors)});
  for (const auto& [known, section] : recent_) {
    if (known == key) return section;
  }

  auto section = std::make_shared<Section>();
  section->curves = branches_of(engine, study);
  if (std::ranges::any_of(section->curves, &Curve::ended_early)) section->curves.clear();
  for (const Curve& curve : section->curves) {
    add_arcs(curve, static_cast<int>(section->places.size()), section->arcs);
    std::vector<Space::Point>& places = section->places.emplace_back();
    for (int i = 0; i < curve.size(); ++i) {
      places.push_back(observed_.space.place(
          curve.coordinates[i],
          observed_.apparatus->responses(curve.outputs_at(i), curve.parameters)));
    }
  }
  if (recent_.size() == kRecentSections) recent_.pop_front();
  return recent_.emplace_back(std::move(key), std::move(section)).second;
}

std::shared_ptr<const Section> SectionTracer::trace(continuation::Engine& engine,
                                                    const std::vector<double>& parameters,
                                                    const study::Window& window,
                                                    std::span<const int> rows, bool search) const {
  study::Study study = study_;
  study.vary = window;
  study.parameters = parameters;
  if (study.loci) set_loci(study, *study.loci);
  if (!study.all_periods) study.attractors = study::SearchLevel::none;
  engine.settings = study::settings_of(study);
  std::shared_ptr<const Section> section = section_of(engine, study);
  if (section->curves.empty()) return section;

  // A search for attractors costs as much as a hundred sections.
  const Space& space = observed_.space;
  const auto is_far = [&](int row) {
    return section->distance(space, space.place(observed_.points[row])) > kWorthASearch;
  };
  if (search && study.attractors != study_.attractors && std::ranges::any_of(rows, is_far)) {
    study.attractors = study_.attractors;
    if (auto more = section_of(engine, study); !more->curves.empty()) section = std::move(more);
  }

  // So do the fold loci that lead to an isola.
  double peak = 0;
  for (const std::vector<Space::Point>& places : section->places) {
    for (const Space::Point& place : places) peak = std::max(peak, place[1] / space.weights[1]);
  }
  double response = 0;
  for (const int row : rows) response = std::max(response, observed_.points[row].responses[0]);
  const auto loci = observed_.apparatus->isola_loci(response, peak, parameters);
  if (!loci) return section;
  set_loci(study, *loci);
  return section_of(engine, study);
}

std::vector<std::string> SectionTracer::doubts(const std::vector<double>& parameters) const {
  study::Study study = study_;
  study.parameters = parameters;
  study.loci.reset();
  const study::Findings found = study::run_serially(study);
  std::vector<std::string> messages;
  for (const study::Doubt& doubt : found.doubts) messages.push_back(doubt.message);
  for (const study::Finding& finding : found.findings) {
    for (const Curve& curve : finding.curves) {
      const auto* end = std::ranges::find_if(curve.ends, &continuation::CurveEnd::early);
      if (end != curve.ends.end()) messages.push_back("A curve ends early " + end->message);
    }
  }
  return messages;
}

}  // namespace graze::experiment
