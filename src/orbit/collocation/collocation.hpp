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

#include "expression/simd.hpp"
#include "orbit/equations/equations.hpp"
#include "orbit/mesh/gauss.hpp"
#include "orbit/mesh/orbit.hpp"

namespace graze::orbit {

/// The unknowns in one array, or a direction in their space.
using Vector = std::vector<double>;

/// Where each unknown stands in a Vector. The node values come first, as in Orbit::values.
struct Layout {
  int states = 0;
  int degree = 0;
  int intervals = 0;
  int segments = 0;
  int free = 0;

  Layout() = default;
  Layout(const Orbit& orbit, int free_count);

  [[nodiscard]] int blocks() const { return intervals / model::kLanes; }
  [[nodiscard]] int field() const { return (degree + 1) * intervals; }
  [[nodiscard]] int mesh_value(int state, int interval) const { return state * field() + interval; }
  /// The pack of one node in one block of intervals.
  [[nodiscard]] int pack(int state, int node, int block) const {
    return (state * (degree + 1) + node) * blocks() + block;
  }
  [[nodiscard]] int start(int segment) const { return states * field() + segment; }
  [[nodiscard]] int parameter(int k) const { return start(segments) + k; }
  [[nodiscard]] int size() const { return parameter(free); }
};

Vector flatten(const Orbit& orbit, const std::vector<int>& free);
void unflatten(const double* unknowns, const std::vector<int>& free, Orbit& orbit);

/// A linear form in the mesh values (node 0), the starts and the free parameters.
struct Row {
  std::vector<double> mesh_values;  ///< [state * intervals + interval]; the rest are zero.
  std::vector<double> border;       ///< The starts, then the free parameters.

  [[nodiscard]] double times(const Layout& layout, const double* unknowns) const;
};

/// A surface that the orbit touches at the start of a segment.
struct Touch {
  int segment = 0;
  int surface = 0;
};

/// As many equations as there are free parameters.
struct Constraints {
  std::optional<Touch> touch;
  std::vector<Row> rows;  ///< Each keeps the value that it has at the first guess.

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
  };

  /// Poses the problem on the mesh of `guess`. The arguments must outlive its use.
  void pose(Equations& equations, const Orbit& guess, const Constraints& constraints);

  /// The residual and the Jacobian at `unknowns`. False where the segments are out of order.
  bool evaluate(const double* unknowns, double* residual);
  /// The Jacobian of the last evaluation times `direction`.
  void multiply(const double* direction, double* product) const;

  /// The derivatives of one state's h F at the `degree` Gauss nodes of a block, into
  /// out[local * stride + node - 1]. The local parameters are the start of the segment, its end,
  /// and the free parameters.
  void by_local_parameters(int state, int block, int degree, model::Pack* out, int stride) const {
    const Linearised& field = equations_->field();
    const int blocks = layout_.blocks();
    const model::Pack h = model::packs(lengths_.data())[block];
    const model::Pack share = model::packs(shares_.data())[block];
    const model::Pack* fractions = model::packs(fractions_.data());
    const model::Column rate = field.tape.column(field.value(state));
    const model::Column by_phase = field.tape.column(field.by_phase(state));
    for (int i = 0, at = block; i < degree; ++i, at += blocks) {
      const model::Pack by_shift = h * by_phase.pack(at);
      const model::Pack by_end = share * rate.pack(at) + by_shift * fractions[at];
      out[i] = by_shift - by_end;
      out[stride + i] = by_end;
    }
    for (int k = 0; k < layout_.free; ++k) {
      const model::Column by_parameter = field.tape.column(field.by_parameter(state, k));
      for (int i = 0; i < degree; ++i)
        out[(2 + k) * stride + i] = h * by_parameter.pack(i * blocks + block);
    }
  }
  /// The values of the same local parameters in `vector`, as [local * intervals + interval].
  void local_parameters(const double* vector, model::Buffer& locals) const;

  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const Mesh& mesh() const { return guess_->mesh; }
  [[nodiscard]] const GaussScheme& scheme() const { return *scheme_; }
  [[nodiscard]] Equations& equations() const { return *equations_; }
  [[nodiscard]] const std::vector<Row>& rows() const { return constraints_->rows; }
  [[nodiscard]] const Vector& first_guess() const { return first_guess_; }
  [[nodiscard]] const model::Buffer& lengths() const { return lengths_; }
  /// [state * intervals + interval]: the value at the end of each interval.
  [[nodiscard]] const model::Buffer& end_values() const { return ends_; }
  /// The segments' events, then the touch if there is one.
  [[nodiscard]] const std::vector<PointEquation>& point_equations() const { return points_; }
  /// For each segment, a Gradient for each state; none where the jump is the identity.
  [[nodiscard]] const std::vector<std::vector<double>>& jumps() const { return jumps_; }

 private:
  bool place_nodes(const double* unknowns);
  void collocate(const double* unknowns, double* residual);
  void join(const double* unknowns, double* residual);
  void impose_events(const double* unknowns, double* residual);

  Equations* equations_ = nullptr;
  const Orbit* guess_ = nullptr;
  const Constraints* constraints_ = nullptr;
  const GaussScheme* scheme_ = nullptr;
  Layout layout_;
  Vector first_guess_;
  std::vector<double> targets_;  // Of the rows.
  std::vector<double> parameters_;
  std::vector<double> state_;

  model::Buffer shares_;     // Each interval's share of its segment.
  model::Buffer fractions_;  // Each Gauss node's place in its segment.
  model::Buffer lengths_;
  model::Buffer phases_;
  model::Buffer modes_;
  model::Buffer values_;  // The tape's outputs may point into its input, so that is kept.
  model::Buffer ends_;
  std::vector<PointEquation> points_;
  std::vector<std::vector<double>> jumps_;
};

/// Fills modes[(switch * nodes + node) * intervals + interval] with each segment's modes.
void spread_modes(const Mesh& mesh, int surfaces, int nodes, model::Buffer& modes);

}  // namespace graze::orbit
