// Reads a study's outputs from orbits.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "model/outputs.hpp"
#include "orbit/equations/mirror.hpp"
#include "orbit/equations/piecewise_field.hpp"
#include "orbit/mesh/outputs.hpp"
#include "orbit/outputs/signal.hpp"

namespace graze::orbit {

/// An orbit may have variations and hidden parameters. `tolerance` is that of its mesh.
class Meter {
 public:
  /// The arguments must outlive it.
  Meter(const model::Model& model, const model::Outputs& outputs, bool exact,
        std::uint64_t holds = 0);

  [[nodiscard]] std::size_t count() const { return 1 + outputs_.list.size(); }
  /// The amplitude, and then the study's outputs.
  Outputs read(const Orbit& orbit, double tolerance);

  struct Level {
    double value = 0;
    /// What its errors are in proportion to: the change that its signals' sizes would make.
    double size = 0;
  };
  /// Only the k-th of those.
  Level read(const Orbit& orbit, int k, double tolerance);
  /// The k-th's rise between two values, the short way round if it wraps.
  [[nodiscard]] double rise(int k, double from, double to) const;

 private:
  /// What an expression needs, each in the order in which it must be computed.
  struct Needs {
    std::vector<int> states;
    std::vector<int> switches;
    std::vector<int> readings;
  };

  /// One that knows the reactions on the surfaces that hold the orbit.
  Meter& suited_to(const Orbit& orbit);
  /// Found once, and only if some orbit is held.
  const Mirror& mirror();
  [[nodiscard]] model::Expr variant(const model::Expr& expression) const;
  [[nodiscard]] Needs needs_of(const model::Expr& expression) const;
  void take(const Orbit& orbit, const Needs& needs, double tolerance);
  double take(int reading, double tolerance);
  /// Evaluates a signal on pieces that are short enough for it. False if there are none.
  bool resolve(Signal& signal, double tolerance);
  void cut(std::span<const Place> places);
  Pieces& pieces() { return is_cut_ ? cut_ : whole_; }

  const model::Model& model_;
  const model::Outputs& outputs_;
  bool exact_;
  std::optional<PiecewiseField> field_;  // If there are reactions.
  std::map<std::uint64_t, std::unique_ptr<Meter>> holding_;
  std::optional<Mirror> mirror_;
  std::vector<model::Expr> surfaces_;           // The model's, and then the outputs' own.
  std::map<int, Signal> levels_;                // Of those that are needed.
  std::vector<Signal> signals_;                 // Of each reading.
  std::vector<std::vector<int>> own_switches_;  // Likewise.
  std::vector<Needs> needs_;                    // Of each output, and last of all together.
  model::Tape values_;

  Pieces whole_;
  Pieces cut_;  // For the reading in hand, if `is_cut_`.
  bool is_cut_ = false;
  std::vector<double> variables_;  // The parameters, the amplitude and the readings.
  std::vector<double> sizes_;      // Of each reading, as in Level.
};

}  // namespace graze::orbit
