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

TEST(StartScatter, LeavesALargeStructuresHighModeAtItsStaticDeflection) {
  model::Model model = model::build_model({"1",
                                           {{"x''", "cos(t) - 2*x - 0.1*x' - x^3"},
                                            {"p''", "cos(t) - 5*p - 0.1*p'"},
                                            {"q''", "cos(t) - 9*q - 0.1*q'"},
                                            {"r''", "cos(t) - 1e4*r - r'"}},
                                           {},
                                           {}});
  model.kindred = {{0, 2, 4, 6}, {1, 3, 5, 7}};
  orbit::Equations equations(model, {});
  const auto space = simulation::StateSpace::of(model, equations, {}, {});
  StartScatter scatter(space, {}, {equations, {}, space});
  double widest = 0;
  for (int k = 0; k < 100; ++k) {
    const simulation::State start = scatter.draw(1);
    widest = std::max(widest, std::abs(start[0]));
    EXPECT_LT(std::hypot(start[6] - 1e-4, start[7] / 100), 1e-6);
  }
  EXPECT_GT(widest, 10 * space.sizes[0]);
}

}  // namespace
}  // namespace graze::study
