#include "experiment/data/sweeps.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace graze::experiment {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using Rows = std::vector<Measurement>;

/// Sweeps the averaged Duffing equation  2 a' = i (k |a|^2 - s) a - a - i f  in its detuning s. The
/// rows have the size and the phase. With k = 1 the cusp is at f^2 = 8 / sqrt(27).
class Rig {
 public:
  explicit Rig(double stiffening = 1) : stiffening_(stiffening) {}

  void sweep(double force, double from, double to, int count) {
    for (int row = 0; row < count; ++row) {
      const double s = std::lerp(from, to, row / (count - 1.0));
      // A whole step would knock the motion off the tip of its branch.
      for (int left = force > 2 ? 19 : 0; left >= 0; --left)
        settle(force, s - left * (to - from) / (count - 1) / 20);
      rows.push_back({s, {force}, {std::sqrt(z_), std::atan2(1, s - stiffening_ * z_) - 1}});
      rows.back().responses[1] = std::fmod(rows.back().responses[1] + kTurn, kTurn);
    }
  }

  static constexpr double kTurn = 2 * std::numbers::pi;
  Rows rows;

 private:
  /// Downhill in  z ((k z - s)^2 + 1) - f^2,  z = |a|^2, to the next stable response.
  void settle(double force, double s) {
    const auto excess = [&](double z) {
      return z * (std::pow(stiffening_ * z - s, 2) + 1) - force * force;
    };
    const double sense = excess(z_) > 0 ? -1 : 1;
    for (const double step : {1e-2, 1e-4, 1e-6, 1e-8, 1e-10}) {
      while (sense * excess(z_ + sense * step) < 0) z_ += sense * step;
    }
  }

  double stiffening_;
  double z_ = 0;
};

/// The varied parameter at both rows of each jump.
std::vector<std::pair<double, double>> jumps_of(const Rows& rows) {
  const Quantities quantities{"s", {{"f"}}, {{"size"}, {"phase", 1, Rig::kTurn}}};
  const Sweeps found =
      find_sweeps(rows, {static_cast<int>(rows.size())}, space_of(rows, quantities, 1, 1));
  std::vector<std::pair<double, double>> jumps;
  for (const Jump& jump : found.jumps)
    jumps.emplace_back(rows[jump.before].varied, rows[jump.after].varied);
  return jumps;
}

Rows spoilt(Rows rows, std::mt19937& random, double noise, double outliers) {
  std::normal_distribution<double> normal;
  std::uniform_real_distribution<double> unit;
  for (Measurement& row : rows) {
    row.responses[0] *=
        (1 + noise * normal(random)) * (unit(random) < outliers ? 2 * unit(random) : 1);
    row.settings[0] *= 1 + 0.002 * normal(random);
  }
  return rows;
}

MATCHER_P(Holds, fold, "") { return (arg.first - fold) * (arg.second - fold) < 0; }

// Where the cubic in z has a double root, for f = 3 and f = 4.
constexpr std::array kFolds = {9.02786, 3.72982, 16.01564, 4.59906};

TEST(Sweeps, FindsEachJumpUpAndDownAtEachLevel) {
  Rig rig;
  for (const double force : {3, 4}) {
    rig.sweep(force, -4, 20, 101);
    rig.sweep(force, 20, -4, 101);
  }
  std::mt19937 random(1);
  for (const double noise : {0.0, 0.005}) {
    EXPECT_THAT(
        jumps_of(spoilt(rig.rows, random, noise, 4 * noise)),
        ElementsAre(Holds(kFolds[0]), Holds(kFolds[1]), Holds(kFolds[2]), Holds(kFolds[3])));
  }
}

TEST(Sweeps, HysteresisConfirmsAJumpThatCoarseStepsBlur) {
  Rig rig;
  rig.sweep(3, 12.75, -2.25, 26);
  EXPECT_THAT(jumps_of(rig.rows), IsEmpty());
  rig.sweep(3, -2, 13, 26);
  EXPECT_THAT(jumps_of(rig.rows), ElementsAre(Holds(kFolds[1]), Holds(kFolds[0])));
}

TEST(Sweeps, FindsAJumpAcrossAnUnsettledRowOrAnOutlier) {
  Rig rig;
  rig.sweep(3, 0, 12, 61);
  for (const double response : {1.5, 6.0}) {
    rig.rows[46].responses[0] = response;
    EXPECT_THAT(jumps_of(rig.rows), ElementsAre(Holds(kFolds[0])));
  }
}

TEST(Sweeps, SeesNoJumpInAContinuousResponse) {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> unit;
  int false_jumps = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    // Linear or up to the cusp, with steps from a fiftieth of the resonance to a hundred times it.
    Rig rig(trial % 2);
    const double reach = 2 * std::pow(500, unit(random));
    const double force = std::sqrt(8 / std::sqrt(27)) * (trial % 4 == 1 ? 1 : 1 - unit(random) / 2);
    const double shift = unit(random);
    const int count = 10 + static_cast<int>(random() % 150);
    rig.sweep(force, -reach * shift, reach + 2, count);
    rig.sweep(force, reach + 2, -reach, count);
    const Rows rows =
        spoilt(rig.rows, random, 0.05 * (trial % 3) * unit(random), 0.02 * (trial % 3));
    false_jumps += static_cast<int>(jumps_of(rows).size());
  }
  // Noise can hide the steps that lead up to the one at the cusp, in about 1 sweep of 2000.
  EXPECT_LE(false_jumps, 2);
}

TEST(Sweeps, SeesNoJumpBetweenSweepsOrInRowsThatAreNone) {
  Rig levels;
  levels.sweep(0.5, -9, -5, 20);
  levels.sweep(0.6, -4.8, -1, 20);
  EXPECT_THAT(jumps_of(levels.rows), IsEmpty());

  Rig up;
  up.sweep(3, 0, 7, 36);
  Rig down;
  down.sweep(3, 7.2, 5, 12);
  Rows rows = up.rows;
  rows.insert(rows.end(), down.rows.begin(), down.rows.end());
  EXPECT_THAT(jumps_of(rows), IsEmpty());

  Rig both;
  both.sweep(3, 0, 12, 49);
  both.sweep(3, 12, 0, 49);
  std::ranges::stable_sort(both.rows, {}, &Measurement::varied);
  EXPECT_THAT(jumps_of(both.rows), IsEmpty());
  std::mt19937 random(3);
  for (int trial = 0; trial < 200; ++trial) {
    std::ranges::shuffle(both.rows, random);
    EXPECT_THAT(jumps_of(both.rows), IsEmpty());
  }
}

TEST(Sweeps, SeesNoJumpInTheLastDigit) {
  Rig rig(0);
  rig.sweep(1, 3, 9, 200);
  for (Measurement& row : rig.rows) row.responses[0] = std::round(50 * row.responses[0]);
  EXPECT_THAT(jumps_of(rig.rows), IsEmpty());
}

}  // namespace
}  // namespace graze::experiment
