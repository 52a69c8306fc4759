#include "experiment/matching/matcher.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "beam/impacting_beam.hpp"
#include "beam/measurements/sensor.hpp"
#include "experiment/fitting/fit.hpp"
#include "experiment/simulated_rig.hpp"
#include "support/petsc_environment.hpp"

namespace graze::experiment {
namespace {

const auto kBeam = std::make_shared<const model::Model>(beam::impacting_beam());
const auto kSensor = std::make_shared<const beam::Sensor>(*kBeam);

int index_of(const char* name) { return kBeam->find_parameter(name).value(); }

study::Study beam_study(const support::Beam& beam = {}) {
  study::Study study;
  study.model = kBeam;
  study.parameters = kBeam->default_parameters();
  study.parameters[index_of("xi")] = beam.xi;
  study.parameters[index_of("alpha")] = beam.alpha;
  study.parameters[index_of("beta")] = beam.beta;
  study.parameters[index_of("nu")] = beam.nu;
  study.vary = {index_of("Omega"), 0.7, 2.5};
  return study;
}

Observations observations_of(const std::vector<Measurement>& points) {
  return {kSensor, points, kSensor->space(points, {}, beam::kDefaultFrequencyWeight)};
}

std::vector<Match> matches_of(const std::vector<Measurement>& points,
                              const study::Study& study = beam_study()) {
  return Matcher(study, observations_of(points)).match({study.parameters}).points;
}

double linear_response(double omega, double forcing) {
  return 1.26 * forcing * omega * omega / std::hypot(1 - omega * omega, 0.06 * omega);
}

/// Noise-free readings of a sweep whose forcing drifts, up as far as `top`.
std::vector<Measurement> sweep_up(const support::Beam& beam, double forcing, double top,
                                  int readings) {
  support::SimulatedRig rig(beam);
  std::vector<Measurement> points;
  for (int i = 1; i <= 10 * readings; ++i) {
    const double place = 0.1 * i / readings;
    const double omega = std::lerp(0.75, top, place);
    const double drifted = forcing * (1 - 0.04 * place);
    const double response = rig.settle(omega, drifted, i % 10 == 0 ? 1000 : 5);
    if (i % 10 == 0) points.push_back({omega, {drifted}, {response}});
  }
  return points;
}

TEST(Matcher, DistanceToALinearResponseIsThatOfTheClosedForm) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit;
  std::vector<Measurement> points;
  for (int i = 0; i < 40; ++i) {
    const double omega = 0.85 + 0.3 * unit(random);
    const double forcing = 0.028 + 0.003 * unit(random);
    points.push_back(
        {omega, {forcing}, {linear_response(omega, forcing) * (0.7 + 0.6 * unit(random))}});
  }
  const std::vector<Match> matches = matches_of(points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double frequency = points[i].varied;
    const double forcing = points[i].settings[0];
    const double response = points[i].responses[0];
    double nearest = model::kInfinity;
    for (int k = 0; k < 200000; ++k) {
      const double omega = 0.8 + 2e-6 * k;
      nearest = std::min(
          nearest, std::hypot(5 * (omega - frequency), linear_response(omega, forcing) - response));
    }
    EXPECT_EQ(matches[i].branch, Branch::lower);
    EXPECT_NEAR(matches[i].distance,
                std::copysign(nearest, response - linear_response(frequency, forcing)), 1e-6);
  }
}

TEST(Matcher, IntegratedSweepsLieOnTheModel) {
  const support::Beam beam{.xi = 0.045, .beta = 0.3, .alpha = 9, .nu = 0.5};
  const std::vector<Measurement> points = sweep_up(beam, 0.12, 2.4, 16);
  const std::vector<Match> matches = matches_of(points, beam_study(beam));
  for (std::size_t i = 0; i < points.size(); ++i) {
    EXPECT_NEAR(matches[i].distance, 0, 2e-5) << points[i].varied;
    EXPECT_EQ(matches[i].branch, points[i].responses[0] > 1 ? Branch::upper : Branch::lower);
  }
}

TEST(Matcher, FindsTheIsola) {
  // The forcing falls from where the isola has joined the main branch to where it stands alone.
  support::SimulatedRig rig({});
  for (int i = 0; i <= 40; ++i) rig.settle(0.95 + 0.00875 * i, 0.06, 20);
  for (int i = 0; i <= 40; ++i) rig.settle(1.3, std::lerp(0.06, 0.0476, i / 40.0), 20);
  const double response = rig.settle(1.3, 0.0476);
  ASSERT_GT(response, 1.1);
  const Match match = matches_of({{1.3, {0.0476}, {response}}})[0];
  EXPECT_EQ(match.branch, Branch::upper);
  EXPECT_NEAR(match.distance, 0, 2e-5);
}

TEST(Matcher, SlopesAreThoseOfTheDistanceOnEveryBranch) {
  const std::vector<Measurement> points = {
      {0.8, {0.1}, {0.3}}, {1.5, {0.1}, {2.2}}, {1.5, {0.101}, {1.5}}, {2.5, {0.1}, {7}}};
  const study::Study study = beam_study();
  const Observations observed = observations_of(points);
  const Matcher matcher(study, observed);
  const Query query{study.parameters,
                    {index_of("xi"), index_of("alpha"), index_of("nu"), index_of("sensor_ratio")},
                    {0.03, 6.9, 2, 1.26}};
  const std::vector<Match> matches = matcher.match(query).points;
  EXPECT_EQ(matches[1].branch, Branch::upper);
  EXPECT_EQ(matches[2].branch, Branch::unstable);
  for (std::size_t k = 0; k < query.free.size(); ++k) {
    const double step = 2e-3 * study.parameters[query.free[k]];
    Query above{study.parameters};
    Query below = above;
    above.parameters[query.free[k]] += step;
    below.parameters[query.free[k]] -= step;
    const std::vector<Match> after = matcher.match(above).points;
    const std::vector<Match> before = matcher.match(below).points;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double slope = (after[i].distance - before[i].distance) / (2 * step);
      EXPECT_NEAR(matches[i].slopes[k], slope, 1e-3 + 0.02 * std::abs(slope)) << i << ", " << k;
    }
  }
}

TEST(Matcher, LeavesAPointUnmatchedWhereItsSectionEndsEarly) {
  study::Study study = beam_study();
  study.max_steps = 3;
  const Match match = matches_of({{1.5, {0.1}, {2}}}, study)[0];
  EXPECT_EQ(match.branch, Branch::unmatched);
  EXPECT_TRUE(std::isnan(match.distance));
}

TEST(Matcher, APointAtAnAbsurdFrequencySpoilsNoOther) {
  const std::vector<Match> matches =
      matches_of({{1e-300, {0.2}, {1}}, {0.9, {0.03}, {linear_response(0.9, 0.03)}}});
  EXPECT_NEAR(matches[1].distance, 0, 1e-6);
}

TEST(Fitting, RecoversAnotherBeamFromNoiseFreeSweeps) {
  const support::Beam truth{.xi = 0.05, .beta = 1.5, .alpha = 3.5, .nu = 0.4};
  std::vector<Measurement> points = sweep_up(truth, 0.12, 1.6, 14);
  for (const Measurement& point : sweep_up(truth, 0.25, 1.9, 14)) points.push_back(point);
  const study::Study start = beam_study({.xi = 0.04, .beta = 1.8, .alpha = 4.2, .nu = 0.32});
  std::vector<FreeParameter> free;
  for (const char* name : {"xi", "beta", "alpha", "nu"}) {
    free.push_back(free_parameter(*kBeam, index_of(name), start.parameters[index_of(name)]));
  }
  const Observations observed = observations_of(points);
  const Matcher matcher(start, observed);
  const Fit summary =
      fit(start, observed, free, [&](const Query& query) { return matcher.match(query); });
  EXPECT_TRUE(summary.converged);
  for (std::size_t k = 0; k < free.size(); ++k) {
    EXPECT_NEAR(summary.estimates[k].value / beam_study(truth).parameters[free[k].parameter], 1,
                1e-3);
  }
}

}  // namespace
}  // namespace graze::experiment
