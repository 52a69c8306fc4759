// What the numbers of a Measurement stand for, and how distances between them are taken.
#pragma once

#include <span>
#include <string>
#include <valarray>
#include <vector>

#include "experiment/data/measurement.hpp"

namespace graze::experiment {

struct Quantities {
  struct Setting {
    std::string name;
    int parameter = 0;
    int divisor = -1;  ///< For an alias, the parameter by which its value is multiplied.

    [[nodiscard]] double factor(std::span<const double> parameters) const {
      return divisor < 0 ? 1 : parameters[divisor];
    }
  };
  struct Response {
    std::string name;
    int output = 0;   ///< Its place in an orbit's vector of outputs.
    double wrap = 0;  ///< For a phase, a whole turn.
  };

  std::string varied;
  std::vector<Setting> settings;
  std::vector<Response> responses;
};

/// The axes are the varied parameter and then the responses, each times its weight.
struct Space {
  using Point = std::valarray<double>;

  std::vector<double> weights;
  std::vector<double> wraps;  ///< In the axis's own units; 0 unless it is a phase.
  /// For each setting, a difference beyond which two points do not share a section.
  std::vector<double> setting_reach;
  /// The change of the varied parameter that a diagram draws as long as a distance of 1.
  double varied_unit = 1;

  [[nodiscard]] Point place(double varied, std::span<const double> responses) const;
  [[nodiscard]] Point place(const Measurement& point) const {
    return place(point.varied, point.responses);
  }
  /// The short way round for a phase. A phase that has no value is no way off.
  [[nodiscard]] Point offset(const Point& to, const Point& from) const;
};

inline double dot(const Space::Point& a, const Space::Point& b) { return (a * b).sum(); }
inline double length(const Space::Point& a) { return std::sqrt(dot(a, a)); }

/// The varied parameter is as a rule known better than the responses are.
inline constexpr double kDefaultVariedWeight = 3;

/// The space in which these points span 1 on each axis, whatever their units, and `weight` on the
/// first. Half a turn of a phase counts 1. `window_width` is that of the varied parameter.
Space space_of(std::span<const Measurement> points, const Quantities& quantities,
               double window_width, double weight);

}  // namespace graze::experiment
