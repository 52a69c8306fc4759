#include <gmock/gmock.h>

#include "beam/built_in.hpp"
#include "config/study_file.hpp"

namespace graze::beam {
namespace {

config::StudyFile flexible_with(const std::vector<std::string>& overrides) {
  return config::parse_study_file(
      "model: flexible_beam\nrig: rig.yaml\nparameters: {shapes: 3}\n"
      "studies: {a: {vary: {Omega: [1, 2]}}, b: {vary: {Omega: [1, 2]}}}\n",
      GRAZE_SOURCE_DIR "/configs/study.yaml", built_in(), overrides);
}

double value_in(const config::StudyFile& file, const char* name) {
  return file.studies[0].parameters[file.model->find_parameter(name).value()];
}

TEST(FlexibleBeam, HasTwoStatesForEachShape) {
  EXPECT_THAT(flexible_with({"shapes=1"}).model->states, ::testing::ElementsAre("x", "x'"));
  EXPECT_THAT(flexible_with({"shapes=2"}).model->states,
              ::testing::ElementsAre("x", "x'", "s", "s'"));
  EXPECT_EQ(flexible_with({}).model->states.size(), 6);
  EXPECT_EQ(flexible_with({"shapes=32"}).model->states.size(), 64);
  EXPECT_TRUE(flexible_with({}).model->odd_symmetry);
}

TEST(FlexibleBeam, TakesItsDampingFromTheStudyOrTheRig) {
  EXPECT_EQ(value_in(flexible_with({}), "xi"), 0.03);
  EXPECT_EQ(value_in(flexible_with({"rig.measured.xi=0.04"}), "xi"), 0.04);
  EXPECT_EQ(value_in(flexible_with({"xi=0.05"}), "xi"), 0.05);
  EXPECT_EQ(value_in(flexible_with({}), "log10_p"), model::kInfinity);
}

TEST(FlexibleBeam, ResolvesToAStructureThatNeedsNoRig) {
  const config::StudyFile file = flexible_with({"I_l=0.1"});
  const config::StudyFile again = config::parse_study_file(file.resolved, "elsewhere.yaml", {});
  EXPECT_EQ(again.resolved, file.resolved);
  EXPECT_EQ(value_in(again, "I_l"), 0.1);
}

TEST(FlexibleBeam, RefusesWhatItCannotUse) {
  const auto expect_refused = [](const std::vector<std::string>& overrides, const char* cause) {
    EXPECT_THAT([&] { flexible_with(overrides); },
                ::testing::ThrowsMessage<formats::InputError>(::testing::HasSubstr(cause)));
  };
  expect_refused({"rig=none"}, "flexible_beam needs a rig");
  expect_refused({"shapes=33"}, "1 to 32");
  expect_refused({"shapes=2.5"}, "whole number");
  expect_refused({"studies.b.shapes=4"}, "one number of shapes");
  expect_refused({"sections.shapes=[1, 2]"}, "one number of shapes");
  expect_refused({"nu=1"}, "follows from the rig");
  expect_refused({"stop_stifness=1"}, "did you mean 'stop_stiffness'");
  expect_refused({"sections.stop_stiffness=[10, -1]"}, "must be at least 0");
  expect_refused({"xi=0"}, "must be above 0");
  expect_refused({"studies.a.I=0.1", "studies.b.I_l=0.1"}, "keep to one of them");
  expect_refused({"rig.measured={nu: 1}"}, "does not determine xi");
}

}  // namespace
}  // namespace graze::beam
