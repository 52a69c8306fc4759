#include "beam/rig/rig_file.hpp"

#include <gmock/gmock.h>

#include <map>

#include "beam/built_in.hpp"
#include "beam/theory/theory.hpp"
#include "config/study_file.hpp"
#include "formats/text_file.hpp"
#include "results/result_source.hpp"

namespace graze::beam {
namespace {

const std::string kRigPath = GRAZE_SOURCE_DIR "/configs/rig.yaml";
const std::string kRigStudy =
    "model: impacting_beam\nrig: rig.yaml\nstudies: {a: {vary: {Omega: [1, 2]}}}\n";

/// A study file that lies beside the shipped rig.
config::StudyFile with_rig(const std::vector<std::string>& overrides = {},
                           const std::string& text = kRigStudy) {
  return config::parse_study_file(text, GRAZE_SOURCE_DIR "/configs/study.yaml", built_in(),
                                  overrides);
}

double parameter_of(const config::StudyFile& file, const char* name) {
  return file.studies[0].parameters[file.model->find_parameter(name).value()];
}

void expect_bad_rig(const std::string& from, const std::string& to, const std::string& cause) {
  std::string text = formats::read_text_file(kRigPath, formats::kMaxYamlBytes);
  text.replace(text.find(from), from.size(), to);
  EXPECT_THAT([&] { read_rig(formats::parse_yaml(text, "rig.yaml")); },
              ::testing::ThrowsMessage<formats::InputError>(::testing::HasSubstr(cause)));
}

TEST(RigFile, TheShippedRigIsThatOfThePaper) {
  const beam::Rig rig = read_rig_file(kRigPath);
  EXPECT_NEAR(beam::theory_of(rig).alpha, 4.916, 5e-4);
  EXPECT_NEAR(beam::theory_of(rig).free.frequency(), 8.1915, 5e-5);
  EXPECT_EQ(rig.measured.frequency, 7.75);
}

TEST(RigFile, NamesTheLineAndTheCause) {
  expect_bad_rig("stop_position: 0.071", "stop_position: 0.71",
                 "rig.yaml:10:16: stop_position is 0.71 m, beyond");
  expect_bad_rig("stop_position: 0.071", "stop_position: 0.1275", "alpha infinite");
  expect_bad_rig("gap: 1e-3", "gap: 1", "lengths are in metres");
  expect_bad_rig("gap: 0.85e-3", "gap: 0.85", "lengths are in metres");
  expect_bad_rig("2e11", "200", "from 10000 to 1e+13 Pa");
  expect_bad_rig("xi: 0.03", "xi: 3", "3 % is 0.03");
  expect_bad_rig("density:", "densty:", "did you mean 'density'");
  expect_bad_rig("area: 2.5e-5", "", "area");
}

TEST(StudyWithRig, TakesTheStudysValuesThenTheMeasuredThenTheory) {
  const config::StudyFile file =
      with_rig({"beta=2", "rig.measured={xi: 0.04, nu: 0.5}", "nu=0.25"});
  EXPECT_EQ(parameter_of(file, "beta"), 2);
  EXPECT_EQ(parameter_of(file, "nu"), 0.25);
  EXPECT_EQ(parameter_of(file, "xi"), 0.04);
  EXPECT_NEAR(parameter_of(file, "alpha"), 4.916, 5e-4);
  const config::StudyFile moved = with_rig({"rig.sensor_position=0.1275", "I_l=0.1"});
  EXPECT_DOUBLE_EQ(parameter_of(moved, "I"), 0.1);
}

TEST(StudyWithRig, ResolvesToAFileThatNeedsNoOther) {
  const config::StudyFile file = with_rig();
  const config::StudyFile again =
      config::parse_study_file(file.resolved, "elsewhere.yaml", built_in());
  EXPECT_EQ(again.resolved, file.resolved);
  EXPECT_EQ(again.studies[0].parameters, file.studies[0].parameters);
  EXPECT_TRUE(rig_of(again));
  EXPECT_FALSE(rig_of(with_rig({"rig=none"})));
}

TEST(StudyWithRig, RefusesWhatItCannotUse) {
  const auto refused = [](const char* cause) {
    return ::testing::ThrowsMessage<formats::InputError>(::testing::HasSubstr(cause));
  };
  EXPECT_THAT([] { with_rig({"rig.measured={nu: 1}"}); }, refused("does not determine xi"));
  EXPECT_THAT([] { with_rig({"rig=lost.yaml"}); }, refused("there is no rig file lost.yaml"));
  EXPECT_THAT(
      [] { with_rig({"model={frequency: Omega, equations: {x: v, v: cos(Omega*t) - x - v}}"}); },
      refused("needs 'model: impacting_beam'"));
}

TEST(StudyWithRig, AddsColumnsInPhysicalUnits) {
  const config::StudyFile file = with_rig({"I=0.3"});
  std::vector<double> parameters = file.studies[0].parameters;
  parameters[file.model->find_parameter("Omega").value()] = 2;
  std::map<std::string, double> row;
  for (const results::DerivedColumn& column : source_with_readings(file).derived)
    row[column.name] = column.value(0, parameters, 3);
  EXPECT_NEAR(row["a_l"], 1 + 2 * 1.184, 1e-3);
  EXPECT_EQ(row["frequency_hz"], 15.5);
  EXPECT_NEAR(row["forcing_mm"], 0.3 * 0.85 * 2.640 / 1.5, 1e-4);
  EXPECT_NEAR(row["response_mm"], row["a_l"] * 1.26 * 0.85 * 2.640, 1e-3);
  EXPECT_EQ(source_with_readings(with_rig({"rig=none"})).derived.size(), 1);
}

}  // namespace
}  // namespace graze::beam
