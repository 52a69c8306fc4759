#pragma once

#include <chrono>

namespace graze::parallel {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Says when something that recurs is due.
class Interval {
 public:
  explicit Interval(double seconds) : seconds_(seconds) {}

  /// True at most once in each interval, and not before the first has passed.
  bool due() {
    if (since_.seconds() < seconds_) return false;
    since_ = {};
    return true;
  }

 private:
  double seconds_;
  Stopwatch since_;
};

}  // namespace graze::parallel
