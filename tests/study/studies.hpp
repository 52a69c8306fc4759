#pragma once

#include <algorithm>
#include <memory>
#include <string>

#include "beam/impacting_beam.hpp"
#include "model/typed/typed_model.hpp"
#include "study/planning/serial.hpp"
#include "support/beam_truth.hpp"
#include "support/petsc_environment.hpp"

namespace graze::study {

using continuation::Curve;
using continuation::CurveKind;
using continuation::EndReason;
using continuation::PointKind;
using support::Beam;

// The beam's parameters.
inline constexpr int kAlpha = 2;
inline constexpr int kOmega = 4;
inline constexpr int kForcing = 5;
inline constexpr int kSmoothing = 6;

inline Study beam_study(const Beam& beam, double low = 0.5, double high = 3) {
  static const auto model = std::make_shared<const model::Model>(graze::beam::impacting_beam());
  Study study;
  study.model = model;
  study.parameters = beam.parameters();
  study.vary = {kOmega, low, high};
  study.attractors = SearchLevel::none;
  return study;
}

/// x'' = `acceleration` at the frequency 1. The first parameter is varied.
inline Study oscillator(const std::string& acceleration, const std::vector<std::string>& names,
                        std::vector<double> values, double low, double high) {
  Study study;
  study.model = std::make_shared<const model::Model>(
      model::build_model({"1", {{"x", "v"}, {"v", acceleration}}, {}, names}));
  study.parameters = std::move(values);
  study.vary = {0, low, high};
  study.attractors = SearchLevel::none;
  return study;
}

struct Diagram {
  std::vector<Curve> curves;
  std::vector<Verdict> verdicts;
  std::vector<std::string> faults;  ///< Early ends and doubts.

  explicit Diagram(const Study& study) {
    Findings all = run_serially(study);
    for (Finding& finding : all.findings) {
      curves.insert(curves.end(), finding.curves.begin(), finding.curves.end());
      verdicts.insert(verdicts.end(), finding.verdicts.begin(), finding.verdicts.end());
    }
    for (const Doubt& doubt : all.doubts) faults.push_back(doubt.message);
    for (const Curve& curve : curves) {
      for (const auto& end : curve.ends) {
        if (end.early()) faults.push_back(end.message);
      }
    }
  }

  /// One parameter at the special points of one kind, in increasing order.
  [[nodiscard]] std::vector<double> at(PointKind kind, int parameter) const {
    std::vector<double> values;
    for (const Curve& curve : curves) {
      for (const auto& point : curve.special) {
        if (point.kind == kind) values.push_back(point.orbit.parameters[parameter]);
      }
    }
    std::sort(values.begin(), values.end());
    return values;
  }

  [[nodiscard]] auto count(CurveKind kind) const {
    return std::count_if(curves.begin(), curves.end(),
                         [&](const Curve& c) { return c.kind == kind; });
  }
};

}  // namespace graze::study
