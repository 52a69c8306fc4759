// Orthogonal collocation at Gauss points: the discrete equations of a periodic orbit, and their
// exact Jacobian.
//
// The unknowns are the node values, the phases at which the segments start, and the free
// parameters. The equations stand in the same order:
//
//   node 0 of interval j    X_j0 - jump(end value of interval j - 1) = 0
//   Gauss node i            sum_k D_ik X_jk - h_j F(X_ji, phase_ji) = 0
//   each segment            the condition of its event holds at its start
//   each free parameter     one of the Constraints
//
// An interval keeps its place within its segment, so h_j and phase_ji move with the starts. That
// carries the fine part of the mesh along with a switching layer during Newton's iteration.
#pragma once

#include <optional>
#include <vector>

#include "expression/buffer.hpp"
#include "orbit/equations/equations.hpp"
#include "orbit/mesh/gauss.hpp"
#include "orbit/mesh/orbit.hpp"

namespace graze::orbit {

/// The unknowns in one array, or a direction in their space.
using Vector = model::Buffer;

/// Where each unknown stands in a Vector. The node values come first, as in Orbit::values.
struct Layout {
  int states = 0;
  int degree = 0;
  int intervals = 0;
  int segments = 0;
  int free = 0;

  Layout() = default;
  Layout(const Orbit& orbit, int free_count);

  [[nodiscard]] int field() const { return (degree + 1) * intervals; }
  [[nodiscard]] int mesh_value(int state, int interval) const { return state * field() + interval; }
  [[nodiscard]] int value(int state, int node, int interval) const {
    return state * field() + node * intervals + interval;
  }
  [[nodiscard]] int start(int segment) const { return states * field() + segment; }
  [[nodiscard]] int parameter(int k) const { return start(segments) + k; }
  [[nodiscard]] int size() const { return parameter(free); }
};

Vector flatten(const Orbit& orbit, const std::vector<int>& free);
void flatten(const Orbit& orbit, const std::vector<int>& free, Vector& unknowns);
void unflatten(const double* unknowns, const std::vector<int>& free, Orbit& orbit);

/// A linear form in the mesh values (node 0), the starts and the free parameters.
struct Row {
  model::Buffer mesh_values;  ///< [state * intervals + interval]; the rest are zero.
  model::Buffer border;       ///< The starts, then the free parameters.

  [[nodiscard]] double times(const Layout& layout, const double* unknowns) const;
};

/// A condition at the start of a segment, such as that the orbit touches a surface there.
struct Touch {
  int segment = 0;
  int surface = 0;
  Gauge gauge = Gauge::level;
  bool arriving = false;
};

/// Picks one of a family of orbits, by asking for two gauges to be equal. This replaces the
/// equation that `state` returns to itself, which the others imply.
struct Pin {
  int state = 0;
  std::array<Touch, 2> equal;
};

struct Constraints {
  // As many equations as there are free parameters.
  std::optional<Touch> touch;
  std::vector<Row> rows;  ///< Each keeps the value that it has at the first guess.

  std::vector<Pin> pins = {};

  [[nodiscard]] int count() const { return static_cast<int>(rows.size()) + (touch ? 1 : 0); }
};

class Collocation {
 public:
  /// Derivatives by the states, then the phase, then the free parameters.
  using Gradient = std::vector<double>;
  /// An equation on the state at the start of a segment.
  struct PointEquation {
    int segment = 0;
    Gradient gradient;
    bool arriving = false;  ///< It is on the end value of the interval before.
  };

  /// Poses the problem on the mesh of `guess`. The arguments must outlive its use.
  void pose(Equations& equations, const Orbit& guess, const Constraints& constraints);

  /// The residual at `unknowns`. False where the segments are out of order.
  bool evaluate(const double* unknowns, double* residual);
  /// Completes the equations' `field()` at the Gauss nodes of the last evaluation. Until then it
  /// has the rates but not their derivatives, which a Jacobian that is used again does not need.
  void differentiate() const { equations_->field().tape.finish(); }
  /// The Jacobian of the last evaluation times `direction`.
  void multiply(const double* direction, double* product) const;

  /// The "local parameters" of an interval are the start of its segment, the end, and the free
  /// parameters. This gives their values in `vector`, as [local * intervals + interval].
  void local_parameters(const double* vector, model::Buffer& locals) const;
  /// Without events the mesh does not move with the start, and the first two count as zero.
  [[nodiscard]] int first_local() const { return first_local_; }

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const Mesh& mesh() const { return guess_->mesh; }
  [[nodiscard]] const GaussScheme& scheme() const { return *scheme_; }
  [[nodiscard]] Equations& equations() const { return *equations_; }
  [[nodiscard]] const std::vector<Row>& rows() const { return constraints_->rows; }
  [[nodiscard]] const Vector& first_guess() const { return first_guess_; }
  [[nodiscard]] const model::Buffer& lengths() const { return lengths_; }
  /// Each interval's share of its segment.
  [[nodiscard]] const model::Buffer& shares() const { return shares_; }
  /// [(node - 1) * intervals + interval]: each Gauss node's place in its segment.
  [[nodiscard]] const model::Buffer& fractions() const { return fractions_; }
  /// [state * intervals + interval]: the value at the end of each interval.
  [[nodiscard]] const model::Buffer& end_values() const { return ends_; }
  /// The segments' events, then the touch if there is one.
  [[nodiscard]] const std::vector<PointEquation>& point_equations() const { return points_; }
  /// The two sides of each pin.
  [[nodiscard]] const std::vector<PointEquation>& pinned_points() const { return pinned_; }
  [[nodiscard]] const std::vector<Pin>& pins() const { return constraints_->pins; }
  /// For each segment, a Gradient for each state; none where the jump is the identity.
  [[nodiscard]] const std::vector<std::vector<double>>& jumps() const { return jumps_; }

 private:
  bool place_nodes(const double* unknowns);
  template <model::VectorPath>
  void collocate(const double* unknowns, double* residual);
  void join(const double* unknowns, double* residual);
  double read(const double* unknowns, const Touch& touch, int block, PointEquation& point);
  void impose_events(const double* unknowns, double* residual);

  Equations* equations_ = nullptr;
  const Orbit* guess_ = nullptr;
  const Constraints* constraints_ = nullptr;
  const GaussScheme* scheme_ = nullptr;
  Layout layout_;
  int first_local_ = 0;
  Vector first_guess_;
  std::vector<double> targets_;  // Of the rows.
  std::vector<double> parameters_;
  std::vector<double> state_;

  model::Buffer shares_;
  model::Buffer fractions_;
  model::Buffer lengths_;
  model::Buffer phases_;
  ModeFields modes_;
  model::Buffer values_;  // The tape's outputs may point into its input, so that is kept.
  model::Buffer ends_;
  std::vector<PointEquation> points_;
  std::vector<PointEquation> pinned_;
  std::vector<std::vector<double>> jumps_;
};

}  // namespace graze::orbit
