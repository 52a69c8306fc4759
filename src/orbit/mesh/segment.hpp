// An orbit falls into segments. Each has a mode, which selects the vector field along it; the event
// that starts it, which fixes its first phase; and a jump, which leads to its first state from the
// end of the segment before. Equations compiles the last two from the event.
#pragma once

#include <compare>
#include <cstdint>

namespace graze::orbit {

/// Where a motion is, as to one exact surface. In flight it is `off` a barrier.
enum class Side : std::uint8_t { off, on, held };

/// Which vector field holds: for each exact surface, its Side.
class Mode {
 public:
  static constexpr int kMostSwitches = 64;

  Mode() = default;
  explicit Mode(std::uint64_t bits, std::uint64_t holds = 0) : bits_(bits), holds_(holds) {}

  static std::uint64_t bit(int surface) { return std::uint64_t{1} << surface; }

  [[nodiscard]] bool is_on(int surface) const { return (bits_ & bit(surface)) != 0; }
  [[nodiscard]] bool is_held(int surface) const { return (holds_ & bit(surface)) != 0; }
  [[nodiscard]] Side side(int surface) const {
    return is_held(surface) ? Side::held : is_on(surface) ? Side::on : Side::off;
  }
  /// The mode on the other side of a surface.
  [[nodiscard]] Mode across(int surface) const { return Mode(bits_ ^ bit(surface), holds_); }
  [[nodiscard]] Mode with(int surface, Side side) const {
    return Mode((bits_ & ~bit(surface)) | (side == Side::on ? bit(surface) : 0),
                (holds_ & ~bit(surface)) | (side == Side::held ? bit(surface) : 0));
  }
  /// What differs between two modes; or one of them, from the other and that difference.
  Mode operator^(Mode other) const { return Mode(bits_ ^ other.bits_, holds_ ^ other.holds_); }

  /// A bit for each surface, as a tape reads them. One that is held is not on.
  [[nodiscard]] std::uint64_t bits() const { return bits_; }
  [[nodiscard]] std::uint64_t holds() const { return holds_; }
  auto operator<=>(const Mode&) const = default;

 private:
  std::uint64_t bits_ = 0;
  std::uint64_t holds_ = 0;
};

/// A function along an orbit that belongs to one surface.
enum class Gauge : std::uint8_t {
  none,
  level,
  rate,       ///< Of the level.
  curvature,  ///< The rate of that.
  reaction,   ///< That holds the motion on the surface. At 0 it leaves to the side `off`.
  reserve,    ///< 1 less the reaction, on a switch. At 0 it leaves to the side `on`.
  reaction_rate,
};

/// That a gauge is zero at the start of a segment.
struct Condition {
  Gauge gauge = Gauge::none;
  int surface = 0;
  bool arriving = false;  ///< It is read before the segment's jump, and in the mode before.

  bool operator==(const Condition&) const = default;
};

enum class EventKind : std::uint8_t {
  none,      ///< The phase is a constant. Only for the one segment of an orbit without events.
  crossing,  ///< The orbit reaches a surface, and crosses it, sticks to it or rebounds from it.
  /// The surface's level is stationary along the orbit, as at its closest approach. An orbit is
  /// held on a surface that repels it only from such an event to a `lift_off`.
  extremum,
  release,   ///< The reaction reaches a bound, and the orbit leaves the surface.
  lift_off,  ///< It leaves a surface that repels it. The event's equation is that it was on it.
  reaction_extremum,
};

struct SegmentEvent {
  EventKind kind = EventKind::none;
  int surface = 0;
  /// A bit for each other surface that is crossed at the same instant, as by equal parts that move
  /// alike. Only a symmetry keeps it so, and no equation asks for it.
  std::uint64_t together = 0;

  /// The mode on the other side of a crossing that goes right through.
  [[nodiscard]] Mode across(Mode mode) const { return mode.across(surface) ^ Mode(together); }
  auto operator<=>(const SegmentEvent&) const = default;
};

/// A run of mesh intervals that stretches as the events at its ends move.
struct Segment {
  SegmentEvent event;
  int first = 0;  ///< The first interval.
  Mode mode;
  /// What else is zero at its start, in an orbit that is about to gain or lose events there.
  Condition touch = {};

  bool operator==(const Segment&) const = default;
};

}  // namespace graze::orbit
