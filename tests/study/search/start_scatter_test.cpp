#include "study/search/start_scatter.hpp"

#include <gtest/gtest.h>

#include "model/typed/typed_model.hpp"

namespace graze::study {
namespace {

TEST(StartScatter, PutsNoMoreEnergyIntoAHighModeThanIntoTheFirst) {
  model::Model model = model::build_model({"1",
                                           {{"x''", "cos(t) - 2*x - 0.1*x' - 9*(x + q)^3"},
                                            {"q''", "cos(t) - 1e8*q - 600*q' - 9*(x + q)^3"}},
                                           {},
                                           {}});
  model.kindred = {{0, 2}, {1, 3}};
  orbit::Equations equations(model, {});
  const auto space = simulation::StateSpace::of(model, equations, {}, {});
  ASSERT_EQ(space.sizes[2], space.sizes[0]);
  StartScatter scatter(space, {});
  double first = 0;
  double high = 0;
  for (int k = 0; k < 100; ++k) {
    const simulation::State start = scatter.draw(0.5);
    first += 2 * start[0] * start[0] + start[1] * start[1];
    high += 1e8 * start[2] * start[2] + start[3] * start[3];
  }
  EXPECT_GT(high, 0);
  EXPECT_LT(high, first);
}

}  // namespace
}  // namespace graze::study
