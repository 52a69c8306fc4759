#pragma once

#include "model/symmetry.hpp"
#include "orbit/equations/twin_switches.hpp"
#include "orbit/mesh/segment.hpp"

namespace graze::orbit {

/// Takes what belongs to surfaces from the end of a span round to its start, or back. Over half a
/// period each surface becomes its image. Over a whole one nothing changes.
class Mirror {
 public:
  Mirror() = default;
  Mirror(const model::Model& model, bool exact, const std::vector<Twin>& twins = {});

  [[nodiscard]] int surface(int k) const { return images_.empty() ? k : images_[k].surface; }
  /// The side of the image of surface `k`.
  [[nodiscard]] Side side(int k, Side own) const;
  /// A bit for each of these surfaces, and for the image of each.
  [[nodiscard]] std::uint64_t with_images(std::uint64_t holds) const {
    return holds | (*this)(Mode(0, holds)).holds();
  }
  [[nodiscard]] Mode operator()(Mode mode) const;
  [[nodiscard]] SegmentEvent operator()(SegmentEvent event) const;
  [[nodiscard]] Condition operator()(Condition condition) const;

 private:
  std::vector<model::SurfaceImage> images_;
  std::uint64_t sideless_ = 0;  // Smoothed switches and twins, whose bits stay 0.
};

}  // namespace graze::orbit
