// Results written from findings that a test makes up, so that every cell is known beforehand.
#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <memory>
#include <numeric>
#include <sstream>
#include <string>
#include <vector>

#include "results/export/export.hpp"
#include "results/result_writer.hpp"

namespace graze::results {

class InventedResult : public testing::Test {
 protected:
  /// Parameters w, F and r, with the alias F_l = F / r. Study 0 varies w over two sections of F.
  InventedResult() {
    model->name = "invented";
    model->states = {"x", "v"};
    model->parameters = {{"w"}, {"F"}, {"r"}};
    model->aliases = {{"F_l", 1, 2}};
    add_study("first");
  }
  ~InventedResult() override { std::filesystem::remove(path); }

  study::Study& add_study(const std::string& name) {
    study::Study& study = studies.emplace_back();
    study.name = name;
    study.model = model;
    study.parameters = {1, 0.5, 2};
    study.vary = {0, 1, 3};
    study.sections = {{1, {0.5, 1.5}}};
    return study;
  }

  /// One interval of degree one: three samples, of which the first is (x, -x).
  static orbit::Orbit orbit_from(double x) {
    return {{{}, 1, {{}}, {0.0}}, 2, {x, x + 1, -x, -x - 1}, {0.0}, {}};
  }

  /// Through w = 1, 2, 3, with a special point in the middle.
  static continuation::Curve branch(double force, continuation::PointKind kind = {}) {
    continuation::Curve curve;
    curve.parameters = {9, force, 2};
    curve.free = {0};
    curve.coordinates = {1, 2, 3};
    curve.outputs = {0.25, force, 0.75};
    curve.multipliers = {{0.5, 0.25}, {0.5, -0.25}, 1, 0.125, 4, 0.0625};
    curve.stable = {1, 0, 0};
    curve.special = {{kind, 1, 1e-9, orbit_from(force)}};
    return curve;
  }

  static continuation::Curve locus() {
    continuation::Curve curve = branch(0.5, continuation::PointKind::cusp);
    curve.kind = continuation::CurveKind::fold_locus;
    curve.free = {0, 1};
    curve.coordinates = {1, 0.5, 2, 1, 3, 1.5};
    return curve;
  }

  /// Writes each finding as a block of its own, the last one first.
  void write() {
    std::vector<RowCounts> before;
    plan.findings = {};
    for (const auto& [study, finding] : findings) {
      before.push_back(plan.findings.rows);
      plan.findings += tally_of(finding);
    }
    const formats::PagedFile file = lay_out_result(path, studies, source, plan);
    formats::Fragments held;
    formats::PageWriter writer(file, held);
    write_sections(file, writer, studies, 0, 1);
    for (std::size_t k = findings.size(); k-- > 0;) {
      RowBlock block(studies, source.derived, before[k]);
      block.add(findings[k].first, findings[k].second);
      write_rows(file, writer, block, before[k], tally_of(findings[k].second).rows);
    }
    const std::vector<formats::BlockSums> written = writer.finish();
    formats::seal(file, held, written);
  }

  [[nodiscard]] std::string csv(const std::string& table,
                                const std::optional<std::string>& study = {}) const {
    std::ostringstream out;
    export_csv(path, table, study, out);
    return out.str();
  }

  std::filesystem::path path = testing::TempDir() + "graze-" + std::to_string(getpid()) + ".h5";
  std::shared_ptr<model::Model> model = std::make_shared<model::Model>();
  std::vector<study::Study> studies;
  std::vector<std::pair<int, study::Finding>> findings = {{0, {0, {branch(0.5)}, {}}},
                                                          {0, {1, {branch(1.5)}, {}}}};
  ResultSource source = {"invented.yaml", "as given", "as resolved"};
  ResultPlan plan;
};

}  // namespace graze::results
