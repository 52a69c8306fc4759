#pragma once

#include <optional>
#include <span>

namespace graze::experiment {

/// How the three numbers of a Measurement relate to a model. `parameters` are all the model's.
class Apparatus {
 public:
  virtual ~Apparatus() = default;

  /// The parameter that a measurement's frequency gives.
  [[nodiscard]] virtual int frequency_parameter() const = 0;
  /// The parameter that its forcing gives, and the value that it gives it.
  [[nodiscard]] virtual int forcing_parameter() const = 0;
  [[nodiscard]] virtual double forcing_value(double measured,
                                             std::span<const double> parameters) const = 0;
  /// The response that would be measured on an orbit of this amplitude.
  [[nodiscard]] virtual double response(double amplitude,
                                        std::span<const double> parameters) const = 0;

  /// Whether a stable orbit of this amplitude counts as on the upper branch.
  [[nodiscard]] virtual bool is_upper(double amplitude) const = 0;
  /// Whether branches near this response may break and rejoin as the forcing changes by a few per
  /// cent.
  [[nodiscard]] virtual bool is_sensitive(double response) const = 0;
  /// Where the measured `response` may lie on an isola of a section whose main branch reaches
  /// `peak`: a value of the forcing parameter by which the two have merged.
  [[nodiscard]] virtual std::optional<double> isola_merger(
      double response, double peak, std::span<const double> parameters) const = 0;
};

}  // namespace graze::experiment
