// Stiff systems and those of many states, against closed forms.
#include <fmt/format.h>

#include <complex>
#include <numbers>
#include <random>

#include "continuation/systems/catalogue.hpp"
#include "continuation/systems/test_functions.hpp"
#include "continuation/typed_fixture.hpp"
#include "model/typed/typed_text.hpp"

namespace graze::continuation {
namespace {

using Complex = std::complex<double>;

int most_intervals_of(const Path& path) {
  int most = 0;
  for (const CurvePoint& point : path.points) most = std::max(most, point.orbit->mesh.intervals());
  return most;
}

TEST(DampedNodes, IntegrateToOneOrderLessThanGaussAndLetFastModesDie) {
  for (int m = 1; m <= orbit::kMaxDegree; ++m) {
    const orbit::GaussScheme& scheme = orbit::gauss_scheme(m, true);
    for (int power = 0; power <= 2 * m - 2; ++power) {
      double sum = 0;
      for (int i = 1; i <= m; ++i) sum += scheme.weights[i] * std::pow(scheme.nodes[i], power);
      EXPECT_NEAR(sum, 1.0 / (power + 1), 1e-15) << m;
    }
    EXPECT_LT(scheme.nodes[m], 1);
    // An infinitely fast mode is zero at every node but the first.
    EXPECT_NEAR(std::abs(scheme.at_end[0]), 0.1 / 1.9, 1e-12);
  }
}

TEST(Stiff, ADeadModeSetsNeitherTheMeshNorTheStability) {
  std::mt19937 random(18);  // NOLINT(cert-msc32-c): seeded on purpose
  for (int trial = 0; trial < 20; ++trial) {
    const double fast = std::pow(10, std::uniform_real_distribution(2.5, 6.0)(random));
    const double ratio = std::pow(10, std::uniform_real_distribution(-1.5, 3.0)(random));
    const TypedBranch branch(
        model::typed_from(fmt::format("w;w;x'':cos(w*t) - x - 0.02*x';y'':x - {}*y - {}*y'",
                                      fast * fast, 2 * ratio * fast)),
        {0.8}, 1.5);
    ASSERT_GT(branch.path.points.size(), 10);
    EXPECT_LE(most_intervals_of(branch.path), 32) << fast << ' ' << ratio;
    for (const CurvePoint& point : branch.path.points) {
      const double w = point.coordinates[0];
      const Complex x = 1.0 / Complex(1 - w * w, 0.02 * w);
      const Complex y = x / Complex(fast * fast - w * w, 2 * ratio * fast * w);
      const std::vector<double> state = orbit::state_at(*point.orbit, 0.7);
      EXPECT_NEAR(state[0], (x * std::polar(1.0, 0.7)).real(), 1e-8 * std::abs(x));
      EXPECT_NEAR(state[2], (y * std::polar(1.0, 0.7)).real(), 1e-8 * std::abs(y));
      const double slowest =
          ratio < 1 ? ratio * fast : fast / (ratio + std::sqrt(ratio * ratio - 1));
      EXPECT_NEAR(std::abs(point.multipliers[0]), std::exp(-0.01 * 2 * std::numbers::pi / w), 1e-8);
      EXPECT_NEAR(std::abs(point.multipliers[2]), std::exp(-slowest * 2 * std::numbers::pi / w),
                  1e-8);
      EXPECT_FALSE(point.special);
    }
  }
}

// The orbit does not show it: only the multipliers can.
TEST(Stiff, AFastModeThatLosesItsDampingIsResolvedAndGivesItsTorusPoint) {
  const TypedBranch branch(
      model::typed_from(
          "1;c;x'':cos(t) - 2*x - 0.1*x';y'':-90000.3*y - (0.5 - c)*y';z:1e7*(x - z)"),
      {0.1}, 0.7);
  const std::vector<double> places = places_of(branch.path, PointKind::torus);
  ASSERT_EQ(places.size(), 1);
  EXPECT_NEAR(places[0], 0.5, 1e-7);
  for (const CurvePoint& point : branch.path.points) {
    if (!point.special) {
      EXPECT_EQ(unstable_count(point.multipliers), point.coordinates[0] > 0.5 ? 2 : 0);
    }
  }
}

TEST(Stiff, TheFoldsOfAnOscillatorWithAFastLagTendToThoseWithout) {
  const auto folds = [](const std::string& equations) {
    return places_of(TypedBranch(model::typed_from("w;w;" + equations), {0.7}, 1.8).path,
                     PointKind::fold);
  };
  // A lag tau in the spring takes tau from the damping, to first order.
  const std::vector<double> lagging = folds("x'':0.05*cos(w*t) - 0.04*x' - z - x^3;z:1e6*(x - z)");
  const std::vector<double> plain = folds("x'':0.05*cos(w*t) - (0.04 - 1e-6)*x' - x - x^3");
  ASSERT_EQ(plain.size(), 2);
  ASSERT_EQ(lagging.size(), 2);
  for (const int k : {0, 1}) EXPECT_NEAR(lagging[k], plain[k], 1e-9);
}

// Random couplings give bands, arrows and fill of every sort, and some states are of first order.
model::Model coupled_oscillators(std::mt19937& random) {
  const int n = 3 + static_cast<int>(random() % 9);
  std::string text = "w;w k";
  for (int i = 0; i < n; ++i) {
    text += fmt::format(";x{0}{1}:k*cos(w*t + {0}) - {2}*x{0} - 0.1*x{0}^3", i,
                        i % 4 == 3 ? "'" : "''", 1 + i);
    if (i % 4 != 3) text += fmt::format(" - 0.2*x{}'", i);
    for (int j = 0; j < n; ++j) {
      if (j != i && random() % 4 == 0)
        text += fmt::format(" + 0.1*sin(x{}{})", j, j % 4 != 3 && random() % 2 == 0 ? "'" : "");
    }
  }
  return model::build_model(model::typed_from(text));
}

TEST(ManyStates, TheSparseSolveInvertsTheJacobianWithAndWithoutVariations) {
  std::mt19937 random(5);  // NOLINT(cert-msc32-c): seeded on purpose
  std::uniform_real_distribution<double> any(-1, 1);
  for (int trial = 0; trial < 24; ++trial) {
    const model::Model model = coupled_oscillators(random);
    const std::array systems = {&branch_system(), &fold_system(), &cusp_system()};
    const orbit::Variation* variation = systems.at(trial % 3)->variation();
    orbit::Equations equations(model, {.variation = variation, .free = {0}});
    orbit::Frame frame = orbit::uniform_frame({}, trial % 4 == 3 ? 4 : orbit::kUsualDegree, 16);
    frame.mesh.damped = trial % 2 == 1;
    orbit::Orbit guess{frame.mesh, equations.states(), {}, frame.starts, {1.3, 0.5, 1, 0}};
    for (int k = 0; k < guess.states * field_size(frame.mesh); ++k)
      guess.values.push_back(any(random));
    const orbit::Constraints fixed{{}, {{{}, {0, 1}}}};
    orbit::Collocation problem;
    problem.pose(equations, guess, fixed);
    orbit::Vector wanted(problem.layout().size());
    orbit::Vector product = wanted;
    ASSERT_TRUE(problem.evaluate(problem.first_guess().data(), product.data()));
    for (double& value : wanted) value = any(random);
    problem.multiply(wanted.data(), product.data());

    const auto linear = orbit::make_linear_solver();
    linear->factor(problem, std::vector(guess.states + 1, 1.0));
    orbit::Vector found(wanted.size());
    linear->solve(product.data(), found.data());
    double largest = 0;
    for (std::size_t k = 0; k < found.size(); ++k)
      largest = std::fmax(largest, std::abs(found[k] - wanted[k]));
    EXPECT_LT(largest, 1e-9) << trial;
    EXPECT_TRUE(std::isfinite(found[0]));
  }
}

}  // namespace
}  // namespace graze::continuation
