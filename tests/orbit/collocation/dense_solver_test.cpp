// Matrices U S V' with known singular values, where U and V are reflections.
#include "orbit/collocation/dense_solver.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

namespace graze::orbit {
namespace {

using Values = std::vector<double>;

class KnownMatrix {
 public:
  KnownMatrix(int size, const Values& least, bool orthogonal)
      : singular(size, 1.0), left_(random_normal(size)), right_(random_normal(size)) {
    std::ranges::copy(least, singular.begin());
    solver.reset(size);
    for (int c = 0; c < size; ++c) {
      Values column(size);
      column[c] = 1;
      column = image(reflect(right_, column));
      for (int r = 0; r < size; ++r) solver(r, c) = column[r];
    }
    solver.factor(orthogonal);
  }

  // Solves for the right-hand side that belongs to V times `parts`, and gives the solution's parts.
  Values recover(const Values& parts) {
    Values values = image(parts);
    solver.solve(values);
    return reflect(right_, values);
  }

  Values singular;
  DenseSolver solver;

 private:
  static Values random_normal(int size) {
    static std::mt19937 random(2);
    Values normal(size);
    for (double& value : normal) value = std::normal_distribution<double>()(random);
    return normal;
  }

  static Values reflect(const Values& normal, Values x) {
    const double share = 2 * std::inner_product(x.begin(), x.end(), normal.begin(), 0.0) /
                         std::inner_product(normal.begin(), normal.end(), normal.begin(), 0.0);
    for (std::size_t k = 0; k < x.size(); ++k) x[k] -= share * normal[k];
    return x;
  }

  [[nodiscard]] Values image(Values parts) const {
    for (std::size_t k = 0; k < parts.size(); ++k) parts[k] *= singular[k];
    return reflect(left_, parts);
  }

  Values left_;
  Values right_;
};

TEST(DenseSolver, SolvesAndKnowsTheDeterminantsSignAtEverySize) {
  for (int size = 1; size < 30; ++size) {
    for (const bool orthogonal : {false, true}) {
      const int sign = size % 3 == 0 ? -1 : 1;
      KnownMatrix matrix(size, {sign * 0.01}, orthogonal);
      EXPECT_EQ(matrix.solver.determinant_sign(), sign) << size;
      for (const double part : matrix.recover(Values(size, 2.0)))
        EXPECT_NEAR(part, 2, 1e-11) << size;
    }
  }
}

// Apart, the small singular values are found by inverse iteration, and close together otherwise.
TEST(DenseSolver, LeavesOutASingularDirectionOnlyWhereTheRightHandSideHasNothingOfIt) {
  for (const Values& least : {Values{1e-15, 1e-7}, Values{1e-14, 1e-5}, Values{0.99e-11, 1e-11}}) {
    for (const int size : {4, 13, 40}) {
      for (const bool orthogonal : {false, true}) {
        KnownMatrix matrix(size, least, orthogonal);
        EXPECT_EQ(matrix.solver.determinant_sign(), least[0] < 1e-12 ? 0 : 1);
        Values parts(size, 1.0);
        parts[0] = 0;
        parts[1] = least[1] > 1e-8 ? 1 : 0;
        const Values found = matrix.recover(parts);
        // Plain elimination would leave 1e-16 over the singular value. The vectors themselves
        // are known only to 1e-16 over the gap to the next.
        EXPECT_NEAR(found[0], 0, 1e-7) << size << " " << least[0];
        for (int k = 1; k < size; ++k) EXPECT_NEAR(found[k], parts[k], 1e-7) << size;
      }
    }
  }
}

}  // namespace
}  // namespace graze::orbit
