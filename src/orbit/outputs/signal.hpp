// One expression along an orbit.
//
// The mesh was chosen for the states, and a signal may be sharper than they are. So pieces are
// halved until the polynomial through its nodes also gives its value at their ends. The square
// root of the tolerance is enough for that: Gauss's rule has twice the polynomial's order, and an
// extremum, where the signal itself is evaluated, is wrong by the square of its place's error.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "orbit/outputs/pieces.hpp"

namespace graze::orbit {

class Signal {
 public:
  /// `expression` is free of `either`.
  explicit Signal(const model::Expr& expression);

  /// Its field. The arguments must outlive the use of what follows.
  const double* evaluate(const Pieces& pieces, const double* parameters);
  /// The middles of the pieces that are too long for it.
  std::vector<Place> unresolved(double tolerance);

  /// Its greatest size at the nodes; NaN if it has no value at one of them.
  [[nodiscard]] double size() const { return size_; }
  /// Whether it is the same after the turns that the orbit makes.
  bool is_periodic();
  /// The highest value for the `sense` 1, and the lowest for -1.
  double extreme(double sense);
  /// Where it changes sign, but for the pieces' ends.
  std::vector<Place> zeros();
  [[nodiscard]] double mean() const { return mean_product(nullptr); }
  [[nodiscard]] double mean_square() const { return mean_product(values_); }
  /// The mean of its product with 2 exp(i order phase).
  std::complex<double> harmonic(double order);

 private:
  [[nodiscard]] double mean_product(const double* other) const;
  [[nodiscard]] Polynomial polynomial(int piece) const {
    return {pieces_->scheme(), values_ + piece, pieces_->width()};
  }
  /// The ends of a piece and the extrema between them, in order.
  [[nodiscard]] model::Array<double> turns(const Polynomial& polynomial) const;
  /// How far a piece's values may go beyond those at its nodes.
  [[nodiscard]] double overshoot(int piece) const;
  double value_at(Place place);

  model::Tape tape_;  // The signal, and the size of the terms whose rounding errors it carries.
  const Pieces* pieces_ = nullptr;
  const double* parameters_ = nullptr;
  const double* values_ = nullptr;
  double size_ = 0;
  model::Buffer constant_;
  model::Buffer lowest_;  // At the nodes of each piece.
  model::Buffer highest_;
  model::Buffer work_;
  std::vector<double> state_;
};

}  // namespace graze::orbit
