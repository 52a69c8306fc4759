// An orbit's whole period in pieces: its mesh intervals, their mirror images if it is computed on
// half a period, and any parts into which those are cut.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "expression/tape.hpp"
#include "orbit/equations/mirror.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::orbit {

/// A field on the pieces is laid out as [node * width() + piece]. The nodes are those of the
/// GaussScheme, and then the piece's end. Beyond `count()`, the last piece repeats with no length.
class Pieces {
 public:
  /// `orbit` must outlive them. Only the states that are `wanted` get values.
  void cover(const Orbit& orbit, std::span<const int> wanted);
  /// `places` are in order, and each `interval` is a piece.
  void cut(std::span<const Place> places);
  /// From the orbit's segments. It must come before any cut or mode.
  void set_holds(int surfaces, const Mirror& mirror);
  /// Unless it is held, each piece's mode follows the sign of the field `level` in its middle.
  void set_mode(int surface, const double* level);

  [[nodiscard]] const Orbit& orbit() const { return *orbit_; }
  [[nodiscard]] const GaussScheme& scheme() const { return orbit_->mesh.scheme(); }
  [[nodiscard]] int count() const { return static_cast<int>(pieces_.size()); }
  [[nodiscard]] int width() const { return static_cast<int>(lengths_.size()); }
  [[nodiscard]] int size() const { return static_cast<int>(phases_.size()); }
  [[nodiscard]] const model::Buffer& lengths() const { return lengths_; }
  [[nodiscard]] const model::Buffer& phases() const { return phases_; }

  [[nodiscard]] model::Batch batch(const double* parameters) const;
  /// The node's states are kept in `state`.
  model::Node node(Place place, const double* parameters, std::vector<double>& state) const;

 private:
  struct Piece {
    int interval = 0;
    bool mirrored = false;
    double from = 0;  // Within the interval.
    double to = 1;
    Mode mode = {};
  };

  void place_nodes();
  void spread(int surface, bool (Mode::*flag)(int) const, model::Buffer& fields) const;
  void spread_mode(int surface);
  void spread_holds();
  [[nodiscard]] const Piece& piece(int k) const { return pieces_[std::min(k, count() - 1)]; }
  [[nodiscard]] double phase_at(const Piece& piece, double s) const;

  const Orbit* orbit_ = nullptr;
  std::span<const int> wanted_;
  model::Buffer points_;  // The mesh's phases.
  std::vector<Piece> pieces_;
  int surfaces_ = 0;  // No mode from here on has been set.
  model::Buffer lengths_;
  model::Buffer phases_;
  model::Buffer states_;
  model::Buffer modes_;
  int held_surfaces_ = 0;  // Likewise, no hold.
  model::Buffer holds_;
};

}  // namespace graze::orbit
