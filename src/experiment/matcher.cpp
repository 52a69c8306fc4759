#include "experiment/matcher.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "study/planning/serial.hpp"
#include "study/ranges.hpp"
#include "study/tasks/section.hpp"

namespace graze::experiment {
namespace {

using continuation::Curve;

constexpr double kBandWidth = 1.03;  // Its greatest forcing over its least.
constexpr std::size_t kMostPointsInABand = 50;
constexpr std::size_t kNumbersInAMatch = 4;  // Before its slopes.

std::vector<double> encode(const Query& query) {
  std::vector<double> request = query.parameters;
  request.push_back(query.stable_only ? 1 : 0);
  request.insert(request.end(), query.free.begin(), query.free.end());
  return request;
}

Query decode(std::span<const double> request, std::size_t parameter_count) {
  const auto parameters = request.first(parameter_count);
  const auto free = request.subspan(parameter_count + 1);
  return {{parameters.begin(), parameters.end()},
          {free.begin(), free.end()},
          request[parameter_count] != 0};
}

double greatest_amplitude(const std::vector<Curve>& curves) {
  double greatest = 0;
  for (const Curve& curve : curves) {
    for (int k = 0; k < curve.size(); ++k) greatest = std::max(greatest, curve.amplitude(k));
  }
  return greatest;
}

}  // namespace

Matcher::Matcher(study::Study study, std::shared_ptr<const Apparatus> apparatus,
                 std::vector<Measurement> points, double frequency_weight)
    : study_(std::move(study)),
      plane_{std::move(apparatus), frequency_weight},
      points_(std::move(points)) {
  study_.sections.clear();
  study_.loci = study_.cusp_loci = std::nullopt;
  study_.robustness.reset();
  study_.switch_depth = 0;
  study_.period_multiple = 1;
  study_.all_orbits = true;
  // The slopes are differences of orbits, and the seeds must not lie far apart.
  study_.tolerance = std::min(study_.tolerance, study::Study{}.tolerance);
  study_.step_scale = std::min(study_.step_scale, study::Study{}.step_scale);

  std::vector<int> order(points_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int i) { return points_[i].forcing; });
  for (const int i : order) {
    if (bands_.empty() || bands_.back().size() == kMostPointsInABand ||
        points_[i].forcing > kBandWidth * points_[bands_.back().front()].forcing) {
      bands_.emplace_back();
    }
    bands_.back().push_back(i);
  }
}

std::vector<Curve> Matcher::trace(continuation::Engine& engine, const Query& query,
                                  const study::Window& window, double forcing,
                                  double response) const {
  study::Study section = study_;
  section.vary = window;
  section.attractors = study::SearchLevel::none;
  section.basins.reset();
  section.parameters = query.parameters;
  const int index = plane_.apparatus->forcing_parameter();
  const double value = plane_.apparatus->forcing_value(forcing, query.parameters);
  section.parameters[index] = value;
  std::vector<Curve> curves = study::trace_section(engine, section, section.parameters);

  // The fold loci that lead to an isola cost as much as many sections, so not every section gets
  // them.
  const double peak = plane_.apparatus->response(greatest_amplitude(curves), section.parameters);
  if (const auto merger = plane_.apparatus->isola_merger(response, peak, section.parameters)) {
    section.sections = {{index, {value}}};
    section.loci = {index, value, *merger};
    curves.clear();
    for (study::Finding& finding : study::run_serially(section).findings) {
      if (finding.section == study::kNoSection) continue;
      std::ranges::move(finding.curves, std::back_inserter(curves));
    }
  }
  if (std::ranges::any_of(curves, &Curve::ended_early)) curves.clear();
  return curves;
}

std::vector<Match> Matcher::match_band(const Query& query, const std::vector<int>& band) const {
  continuation::Engine engine(*study_.model);
  study::Window window =
      study_.vary;  // Widened band by band, so a stray point costs the others little.
  double response = 0;
  for (const int i : band) {
    window.low = std::min(window.low, 0.9 * points_[i].frequency);
    window.high = std::max(window.high, 1.1 * points_[i].frequency);
    response = std::max(response, points_[i].response);
  }
  const continuation::Range vary = study::with_margins(*study_.model, window);
  // At the band's greatest forcing, since branches appear and grow as the forcing does.
  const std::vector<Curve> shared =
      trace(engine, query, window, points_[band.back()].forcing, response);

  std::vector<Match> matches;
  for (const int i : band) {
    const Projection projection(engine, vary, plane_, query, points_[i]);
    const bool own = points_[i].forcing == points_[band.back()].forcing;
    std::optional<Match> match;
    if (own || !plane_.apparatus->is_sensitive(points_[i].response))
      match = projection.from(shared, own);
    if (!match && !own) {
      match = projection.from(trace(engine, query, window, points_[i].forcing, points_[i].response),
                              true);
    }
    matches.push_back(match.value_or(Match{}));
  }
  return matches;
}

std::vector<double> Matcher::run_job(std::span<const double> request, int job) const {
  const Query query = decode(request, study_.parameters.size());
  std::vector<double> answer;
  for (Match& match : match_band(query, bands_.at(job))) {
    match.slopes.resize(query.free.size());
    answer.insert(answer.end(), {static_cast<double>(match.branch), match.frequency, match.response,
                                 match.distance});
    answer.insert(answer.end(), match.slopes.begin(), match.slopes.end());
  }
  return answer;
}

std::vector<Match> Matcher::match(const Query& query, const RunJobs& run_jobs) const {
  const std::vector<double> request = encode(query);
  std::vector<double> answers = run_jobs ? run_jobs(request) : std::vector<double>();
  for (int job = 0; !run_jobs && job < job_count(); ++job) {
    for (const double number : run_job(request, job)) answers.push_back(number);
  }
  std::vector<Match> matches(points_.size());
  const double* row = answers.data();
  for (const std::vector<int>& band : bands_) {
    for (const int i : band) {
      const double* end = row + kNumbersInAMatch + query.free.size();
      matches[i] = {
          static_cast<Branch>(row[0]), row[1], row[2], row[3], {row + kNumbersInAMatch, end}};
      row = end;
    }
  }
  return matches;
}

}  // namespace graze::experiment
