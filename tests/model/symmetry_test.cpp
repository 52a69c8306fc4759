#include "model/symmetry.hpp"

#include <gtest/gtest.h>

namespace graze::model {
namespace {

class Symmetry : public ::testing::Test {
 protected:
  bool is_odd(const Expr& acceleration) {
    model.rates = {v, acceleration};
    return has_odd_symmetry(model);
  }

  Model model;
  const Expr x = model.add_state("x");
  const Expr v = model.add_state("v");
  const Expr k = model.add_parameter({"k"});
  const Expr phase = Model::phase();
};

TEST_F(Symmetry, AMultipleOfThePhaseCountsHoweverItIsWritten) {
  for (const Expr& odd :
       {3 * phase, phase * 3, phase / (1.0 / 3), (phase + k) * 3, 4 * phase - phase, -phase}) {
    EXPECT_TRUE(is_odd(cos(odd) - x));
    EXPECT_FALSE(is_odd(x * cos(odd)));
  }
  for (const Expr& even : {2 * phase, phase * 2, phase / 0.5, phase + phase}) {
    EXPECT_FALSE(is_odd(cos(even) - x));
    EXPECT_TRUE(is_odd(x * cos(even)));
  }
}

TEST_F(Symmetry, AnyOtherUseOfThePhaseIsNeitherOddNorPeriodic) {
  for (const Expr& term :
       {phase, cos(k * phase), cos(phase * k), cos(phase * phase), cos(phase / k), cos(1 / phase),
        exp(phase), cos(phase / 2), cos(phase * 1.5), cos(sqrt(phase))}) {
    EXPECT_FALSE(is_odd(x * term));
    EXPECT_FALSE(is_odd(term - x));
    EXPECT_FALSE(is_periodic(term));
  }
  EXPECT_TRUE(is_periodic(tan(phase / 2) + pow(cos(phase * 0.5), 2)));
}

}  // namespace
}  // namespace graze::model
