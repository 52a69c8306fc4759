#include "expression/pack.hpp"
#include "simulation/stiff/jacobian.hpp"

namespace graze::simulation {

GRAZE_KERNEL void Jacobian::multiply<kPath>(const double* x, double* y) const {
  const int lanes = lanes_;
  for (std::size_t k = 0; k < pattern_.size(); ++k) {
    const model::Column entry = entries_[k];
    const double* from = x + pattern_[k].column * lanes;
    double* to = y + pattern_[k].row * lanes;
    for (int lane = 0; lane < lanes; lane += kWidth)
      store(to + lane, fused(load(entry.from(lane)), load(from + lane), load(to + lane)));
  }
}

GRAZE_KERNEL void Jacobian::normalise<kPath>(double* x, bool counts) {
  const int lanes = lanes_;
  for (int lane = 0; lane < lanes; lane += kWidth) {
    Pack length(1e-70);  // A product of four such is still a normal number.
    for (int c = 0; c < states_; ++c) length += xsimd::abs(load(x + c * lanes + lane));
    if (counts) store(&radii_[lane], load(&radii_[lane]) * length);
    const Pack factor = 1.0 / length;
    for (int c = 0; c < states_; ++c)
      store(x + c * lanes + lane, load(x + c * lanes + lane) * factor);
  }
}

}  // namespace graze::simulation
