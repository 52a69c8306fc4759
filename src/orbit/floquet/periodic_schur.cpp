#include "orbit/floquet/periodic_schur.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "orbit/floquet/scaled_product.hpp"

namespace graze::orbit {
namespace {

// A plane rotation of the neighbouring rows or columns `first` and `first` + 1.
struct PlaneRotation {
  int first = 0;
  double cosine = 1;
  double sine = 0;

  // The one that turns (x, y) into (r, 0).
  static PlaneRotation aligning(int first, double x, double y) {
    if (y == 0) return {first, 1, 0};
    const double square = x * x + y * y;
    const double length = square > 1e-280 ? std::sqrt(square) : std::hypot(x, y);
    return {first, x / length, y / length};
  }

  void apply(double& x, double& y) const {
    const double turned = cosine * x + sine * y;
    y = cosine * y - sine * x;
    x = turned;
  }
};

class PeriodicSchur {
 public:
  PeriodicSchur(std::span<double> factors, int n)
      : factors_(factors),
        n_(n),
        last_(static_cast<int>(factors.size()) / (n * n) - 1),
        high_(n - 1) {}

  std::vector<std::complex<double>> eigenvalues(int exponent) {
    constexpr int kMostSweeps = 400;
    reduce();
    std::vector<std::complex<double>> found;
    int sweeps = 0;
    while (high_ >= 0 && sweeps < kMostSweeps) {
      if (split(sweeps)) sweeps = 0;
      if (high_ - low_ < 2) {
        take_block(exponent, found);
      } else if (sweeps++ % 8 == 0) {
        unshifted_sweep();
      } else {
        shifted_sweep(sweeps % 12 == 0);
      }
    }
    if (high_ >= 0) found.clear();
    return found;
  }

 private:
  double& at(int factor, int row, int column) {
    return factors_[(factor * n_ + row) * n_ + column];
  }
  double& h(int row, int column) { return at(last_, row, column); }

  void rotate_rows(int factor, const PlaneRotation& rotation, int first_column) {
    for (int column = first_column; column <= high_; ++column) {
      rotation.apply(at(factor, rotation.first, column), at(factor, rotation.first + 1, column));
    }
  }

  void rotate_columns(int factor, const PlaneRotation& rotation, int last_row) {
    for (int row = low_; row <= last_row; ++row) {
      rotation.apply(at(factor, row, rotation.first), at(factor, row, rotation.first + 1));
    }
  }

  // Zeroes an entry against the one above it.
  PlaneRotation eliminate(int factor, int row, int column) {
    const auto rotation =
        PlaneRotation::aligning(row - 1, at(factor, row - 1, column), at(factor, row, column));
    rotate_rows(factor, rotation, column);
    at(factor, row, column) = 0;
    return rotation;
  }

  // Completes a similarity that began on the rows of H: hands the rotation through every T, which
  // stays triangular, and back to the columns of H.
  void pass_round(PlaneRotation rotation) {
    for (int factor = 0; factor < last_ && rotation.sine != 0; ++factor) {
      rotate_columns(factor, rotation, rotation.first + 1);
      rotation = eliminate(factor, rotation.first + 1, rotation.first);
    }
    if (rotation.sine != 0) rotate_columns(last_, rotation, high_);
  }

  // Zeroes H below the subdiagonal, where it reaches at most `depth` rows below the diagonal.
  void restore_hessenberg(int depth) {
    for (int column = low_; column < high_ - 1; ++column) {
      for (int row = std::min(column + depth, high_); row > column + 1; --row) {
        pass_round(eliminate(last_, row, column));
      }
    }
  }

  void reduce() {
    for (int factor = 0; factor < last_; ++factor) {
      for (int column = 0; column < high_; ++column) {
        for (int row = high_; row > column; --row) {
          rotate_columns(factor + 1, eliminate(factor, row, column), high_);
        }
      }
    }
    restore_hessenberg(n_);
  }

  // Narrows the active rows to those below the last negligible subdiagonal entry. Equal eigenvalues
  // can leave that entry at the level of rounding errors, so the test slowly relaxes.
  bool split(int sweeps) {
    const double tolerance = std::numeric_limits<double>::epsilon() * (1 + sweeps * sweeps / 64.0);
    const double floor = sweeps < 32 ? 0 : 1;
    for (int row = high_; row > low_; --row) {
      const double beside = std::abs(h(row - 1, row - 1)) + std::abs(h(row, row));
      if (std::abs(h(row, row - 1)) <= tolerance * (beside + floor)) {
        h(row, row - 1) = 0;
        low_ = row;
        return true;
      }
    }
    return false;
  }

  // The product of every factor's 2-by-2 diagonal block that starts in `row`.
  ScaledBlock block_product(int row) {
    ScaledBlock product;
    for (int factor = 0; factor <= last_; ++factor) {
      product.multiply(at(factor, row, row), at(factor, row, row + 1), at(factor, row + 1, row),
                       at(factor, row + 1, row + 1));
    }
    return product;
  }

  ScaledNumber diagonal_product(int row, int factor_count) {
    ScaledNumber product;
    for (int factor = 0; factor < factor_count; ++factor) product.multiply(at(factor, row, row));
    return product;
  }

  void take_block(int exponent, std::vector<std::complex<double>>& found) {
    if (high_ == low_) {
      const ScaledNumber product = diagonal_product(low_, last_ + 1);
      found.emplace_back(std::ldexp(product.value, product.exponent + exponent));
    } else {
      for (const auto value : block_product(low_).eigenvalues(exponent)) found.push_back(value);
    }
    high_ = low_ - 1;
    low_ = 0;
  }

  // Parts eigenvalues of very different size, and those of singular factors, which shifts cannot.
  void unshifted_sweep() {
    std::vector<PlaneRotation> rotations;
    for (int row = low_ + 1; row <= high_; ++row)
      rotations.push_back(eliminate(last_, row, row - 1));
    for (const PlaneRotation& rotation : rotations) pass_round(rotation);
  }

  // The first column of (M - s1)(M - s2), up to a factor, where M is the product and the shifts are
  // the eigenvalues of its last block. Exceptional shifts break cycles.
  std::array<double, 3> shifted_column(bool exceptional) {
    ScaledBlock top = block_product(low_);
    ScaledBlock end = block_product(high_ - 1);
    const int exponent = std::max(top.exponent, end.exponent);
    top.set_exponent(exponent);
    end.set_exponent(exponent);
    if (exceptional) {
      const double size = std::abs(end.b) + std::abs(end.c);
      end.a = end.d += 0.75 * size;
      end.b = size;
      end.c = -0.44 * size;
    }
    const ScaledNumber second = diagonal_product(low_ + 1, last_);
    const double below =
        std::ldexp(h(low_ + 2, low_ + 1) * second.value, second.exponent - exponent);
    return {(top.a - end.a) * (top.a - end.d) - end.b * end.c + top.b * top.c,
            top.c * ((top.a - end.a) + (top.d - end.d)), top.c * below};
  }

  // Francis's implicit double shift.
  void shifted_sweep(bool exceptional) {
    std::array<double, 3> column = shifted_column(exceptional);
    for (const int k : {1, 0}) {
      const auto rotation = PlaneRotation::aligning(low_ + k, column[k], column[k + 1]);
      rotation.apply(column[k], column[k + 1]);
      rotate_rows(last_, rotation, low_);
      pass_round(rotation);
    }
    restore_hessenberg(3);
  }

  std::span<double> factors_;
  int n_;
  int last_;     // The index of H.
  int low_ = 0;  // The first and last of the active rows and columns.
  int high_;
};

}  // namespace

std::vector<std::complex<double>> periodic_schur_eigenvalues(std::span<double> factors, int n,
                                                             int exponent) {
  return PeriodicSchur(factors, n).eigenvalues(exponent);
}

}  // namespace graze::orbit
