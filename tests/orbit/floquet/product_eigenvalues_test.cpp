#include "orbit/floquet/product_eigenvalues.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace graze::orbit {
namespace {

using Eigenvalues = std::vector<std::complex<double>>;

// Factors that start block diagonal, with a known spectrum, and are then disguised.
class KnownProduct {
 public:
  // A complex value is followed by its conjugate.
  KnownProduct(const Eigenvalues& spectrum, int count)
      : n_(static_cast<int>(spectrum.size())),
        count_(count),
        entries_(spectrum.size() * n_ * count) {
    for (int factor = 0; factor < count; ++factor) {
      for (int i = 0; i < n_; ++i) {
        const double size = std::pow(std::abs(spectrum[i]), 1.0 / count);
        const auto entry = factor == 0 ? spectrum[i] / std::abs(spectrum[i]) * size : size;
        at(factor, i, i) = entry.real();
        if (entry.imag() != 0) at(factor, i, entry.imag() > 0 ? i + 1 : i - 1) = entry.imag();
      }
    }
  }

  double& at(int factor, int row, int column) {
    return entries_[(factor * n_ + row) * n_ + column];
  }

  // Changes the basis between each two factors by random shears.
  KnownProduct& mix(unsigned seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> amount(-0.5, 0.5);
    for (int factor = 0; factor < count_; ++factor) {
      for (int shear = 0; shear < 6 * n_; ++shear) {
        const int i = shear % n_;
        const int j = static_cast<int>(random() % n_);
        if (i == j) continue;
        const double s = amount(random);
        for (int m = 0; m < n_; ++m) at(factor, i, m) += s * at(factor, j, m);
        const int next = (factor + 1) % count_;
        for (int m = 0; m < n_; ++m) at(next, m, j) -= s * at(next, m, i);
      }
    }
    return *this;
  }

  KnownProduct& change_unit(int state, double unit) {
    for (int factor = 0; factor < count_; ++factor) {
      for (int m = 0; m < n_; ++m) {
        at(factor, state, m) *= unit;
        at(factor, m, state) /= unit;
      }
    }
    return *this;
  }

  [[nodiscard]] Eigenvalues eigenvalues() const { return product_eigenvalues(entries_, n_); }

 private:
  int n_;
  int count_;
  std::vector<double> entries_;
};

void expect_ordered(const Eigenvalues& found) {
  for (std::size_t i = 0; i < found.size(); ++i) {
    EXPECT_LE(std::abs(found[i]), std::abs(found[i == 0 ? 0 : i - 1]) * (1 + 1e-14));
    if (found[i].imag() == 0) continue;
    EXPECT_GT(found[i].imag(), 0);
    EXPECT_EQ(found.at(i + 1), std::conj(found[i]));
    ++i;
  }
}

void expect_spectrum(Eigenvalues found, const Eigenvalues& expected, double tolerance = 1e-10) {
  ASSERT_EQ(found.size(), expected.size());
  expect_ordered(found);
  for (const auto value : expected) {
    const auto nearest = std::min_element(found.begin(), found.end(), [&](auto a, auto b) {
      return std::abs(a - value) < std::abs(b - value);
    });
    EXPECT_LE(std::abs(*nearest - value), tolerance * std::abs(value)) << value << *nearest;
    found.erase(nearest);
  }
}

TEST(ProductEigenvalues, TenStatesOverEighteenDecades) {
  const Eigenvalues spectrum = {1e6, -1e4, 1e2, 1, -1e-2, 1e-4, 1e-6, 1e-8, -1e-10, 1e-12};
  for (const int count : {12, 40, 3000}) {
    const Eigenvalues found = KnownProduct(spectrum, count).mix(1).eigenvalues();
    expect_spectrum(found, spectrum);
    for (const auto value : found) EXPECT_EQ(value.imag(), 0);
  }
}

TEST(ProductEigenvalues, TwoStates) {
  for (const Eigenvalues& spectrum : std::vector<Eigenvalues>{{{0.3, 0.4}, {0.3, -0.4}},
                                                              {-1e9, -1e-14},
                                                              {1, 1},
                                                              {1 + 1e-9, 1},
                                                              {1e250, 1e-250},
                                                              {{1e-200, 1e-200}, {1e-200, -1e-200}},
                                                              {2, -2}}) {
    expect_spectrum(KnownProduct(spectrum, 240).mix(2).eigenvalues(), spectrum);
  }
}

TEST(ProductEigenvalues, ContractionThatIsLaterUndoneLosesNothing) {
  for (const Eigenvalues& spectrum : {Eigenvalues{2, 0.01}, Eigenvalues{3, 2, 0.01}}) {
    KnownProduct product(spectrum, 40);
    const int last = static_cast<int>(spectrum.size()) - 1;
    for (int factor = 0; factor < 40; ++factor)
      product.at(factor, last, last) *= factor < 20 ? 0.25 : 4;
    expect_spectrum(product.mix(3).eigenvalues(), spectrum, 1e-9);
  }
}

TEST(ProductEigenvalues, UnitsOfTheStatesDoNotMatter) {
  const Eigenvalues spectrum = {50, {0.6, 0.7}, {0.6, -0.7}, -1e-9};
  KnownProduct product(spectrum, 30);
  product.mix(4).change_unit(0, 1e-12).change_unit(2, 1e15).change_unit(3, 1e6);
  expect_spectrum(product.eigenvalues(), spectrum);
}

TEST(ProductEigenvalues, RandomSpectraWithRepeatsAndEqualModuli) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (unsigned trial = 0; trial < 400; ++trial) {
    const std::size_t n = trial < 4 ? 49 : 1 + trial % 12;
    const double decades = std::array{0, 1, 12, 60}[trial / 12 % 4];
    Eigenvalues spectrum;
    while (spectrum.size() < n) {
      const auto value =
          std::polar(std::pow(10, decades * uniform(random)), 1.6 + 1.5 * uniform(random));
      const bool real = random() % 2 == 0;
      for (auto copies = 1 + random() % 5 / 3 * 2; copies > 0; --copies) {
        spectrum.push_back(real ? std::copysign(std::abs(value), value.real()) : value);
        if (!real) spectrum.push_back(std::conj(value));
      }
    }
    SCOPED_TRACE(trial);
    const int count = 1 + static_cast<int>(decades + random() % 60);
    expect_spectrum(KnownProduct(spectrum, count).mix(trial).eigenvalues(), spectrum, 1e-9);
  }
}

TEST(ProductEigenvalues, ACyclicPermutationDoesNotStall) {
  const auto root = std::polar(1.0, 2 * std::numbers::pi / 3);
  expect_spectrum(product_eigenvalues(std::vector<double>{0, 0, 1, 1, 0, 0, 0, 1, 0}, 3),
                  {1, root, std::conj(root)});
}

TEST(ProductEigenvalues, ASingularFactorGivesZero) {
  for (const Eigenvalues& spectrum : {Eigenvalues{3, 1}, Eigenvalues{3, 2, -1.5, 1}}) {
    KnownProduct product(spectrum, 9);
    const int last = static_cast<int>(spectrum.size()) - 1;
    product.at(4, last, last) = 0;
    const Eigenvalues found = product.mix(6).eigenvalues();
    EXPECT_LT(std::abs(found.back()), 1e-13);
    expect_spectrum({found.begin(), found.end() - 1}, {spectrum.begin(), spectrum.end() - 1});
  }
  EXPECT_EQ(product_eigenvalues(std::vector<double>(18, 0.0), 3), Eigenvalues(3));
}

TEST(ProductEigenvalues, FactorsThatAreNotFiniteGiveNaN) {
  for (const int n : {2, 3}) {
    KnownProduct product(Eigenvalues(n, 1), 5);
    product.at(2, 0, 1) = INFINITY;
    const Eigenvalues found = product.eigenvalues();
    ASSERT_EQ(found.size(), n);
    for (const auto value : found) EXPECT_TRUE(std::isnan(value.real()));
  }
}

}  // namespace
}  // namespace graze::orbit
