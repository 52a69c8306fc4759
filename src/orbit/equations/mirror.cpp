#include "orbit/equations/mirror.hpp"

namespace graze::orbit {

Mirror::Mirror(const model::Model& model, bool exact, const std::vector<Twin>& twins)
    : images_(model::mirror_images(model)) {
  for (int k = 0; k < std::ssize(images_); ++k)
    sideless_ |= exact || model.switches[k].is_barrier() ? 0 : Mode::bit(k);
  for (const Twin& twin : twins) {
    sideless_ |= Mode::bit(twin.index);
    for (model::SurfaceImage& image : images_) {
      if (image.surface == twin.index) image = {twin.original, image.opposite != twin.opposite};
    }
  }
}

Side Mirror::side(int k, Side own) const {
  if (images_.empty() || !images_[k].opposite || own == Side::held) return own;
  return own == Side::on ? Side::off : Side::on;
}

Mode Mirror::operator()(Mode mode) const {
  Mode image = mode;
  for (int k = 0; k < std::ssize(images_); ++k) {
    if (!Mode(sideless_).is_on(k)) image = image.with(surface(k), side(k, mode.side(k)));
  }
  return image;
}

SegmentEvent Mirror::operator()(SegmentEvent event) const {
  if (images_.empty()) return event;
  SegmentEvent image{event.kind, surface(event.surface)};
  for (int k = 0; k < std::ssize(images_); ++k)
    image.together |= Mode(event.together).is_on(k) ? Mode::bit(surface(k)) : 0;
  return image;
}

Condition Mirror::operator()(Condition condition) const {
  if (side(condition.surface, Side::on) == Side::off &&
      (condition.gauge == Gauge::reaction || condition.gauge == Gauge::reserve))
    condition.gauge = condition.gauge == Gauge::reaction ? Gauge::reserve : Gauge::reaction;
  condition.surface = surface(condition.surface);
  return condition;
}

}  // namespace graze::orbit
