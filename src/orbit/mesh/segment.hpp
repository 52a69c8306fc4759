// An orbit falls into segments. Each has a mode, which selects the vector field along it; the event
// that starts it, which fixes its first phase; and a jump, which leads to its first state from the
// end of the segment before. Equations compiles the last two from the event.
#pragma once

#include <compare>
#include <cstdint>

namespace graze::orbit {

/// Which vector field holds in an unsmoothed system: for each switch, whether it is on.
class Mode {
 public:
  static constexpr int kMostSwitches = 64;

  Mode() = default;
  explicit Mode(std::uint64_t bits) : bits_(bits) {}

  [[nodiscard]] bool is_on(int surface) const { return ((bits_ >> surface) & 1U) != 0; }
  /// The mode on the other side of a surface.
  [[nodiscard]] Mode across(int surface) const {
    return Mode(bits_ ^ (std::uint64_t{1} << surface));
  }
  /// A bit for each switch, as a tape reads them.
  [[nodiscard]] std::uint64_t bits() const { return bits_; }
  bool operator==(const Mode&) const = default;

 private:
  std::uint64_t bits_ = 0;
};

enum class EventKind : std::uint8_t {
  none,      ///< The phase is a constant. Only for the one segment of an orbit without events.
  crossing,  ///< The orbit crosses a switching surface.
  extremum,  ///< The surface's level is stationary along the orbit, as at its closest approach.
};

struct SegmentEvent {
  EventKind kind = EventKind::none;
  int surface = 0;
  /// A bit for each other surface that is crossed at the same instant, as by equal parts that move
  /// alike. Only a symmetry keeps it so, and no equation asks for it.
  std::uint64_t together = 0;

  /// The mode on the other side of a crossing.
  [[nodiscard]] Mode across(Mode mode) const {
    return Mode(mode.across(surface).bits() ^ together);
  }
  auto operator<=>(const SegmentEvent&) const = default;
};

/// A run of mesh intervals that stretches as the events at its ends move.
struct Segment {
  SegmentEvent event;
  int first = 0;  ///< The first interval.
  Mode mode;

  bool operator==(const Segment&) const = default;
};

}  // namespace graze::orbit
