#include "orbit/adaptation/live_modes.hpp"

#include <algorithm>
#include <cmath>

#include "orbit/adaptation/controls.hpp"
#include "orbit/floquet/matrix_eigenvalues.hpp"

namespace graze::orbit {
namespace {

// The eigenvalues at the middle of each interval. Like intervals share theirs.
class Spectra {
 public:
  using Spectrum = std::vector<std::complex<double>>;

  Spectra(const Collocation& problem, const model::Buffer& stiffness)
      : problem_(problem), stiffness_(stiffness), n_(problem.equations().model_states()) {
    const Linearised& field = problem.equations().field();
    for (int k = 0; k < n_ * n_; ++k) {
      const model::Column column = field.tape.column(field.by_state(k / n_, k % n_));
      columns_.push_back(column);
      double largest = 0;
      for (int j = 0; j < problem.layout().intervals && column.step != 0; ++j)
        largest = std::max(largest, std::abs(at(column, j)));
      if (largest > 0) varying_.emplace_back(column, largest);
    }
    for (int j = 0; j < problem.layout().intervals; ++j) {
      const auto like =
          std::ranges::find_if(samples_, [&](int other) { return are_alike(j, other); });
      sample_of_.push_back(static_cast<int>(like - samples_.begin()));
      if (like == samples_.end()) add_sample(j);
    }
  }

  /// By falling real parts. Empty if they are not known.
  const Spectrum& operator[](int interval) const { return spectra_[sample_of_[interval]]; }

 private:
  [[nodiscard]] double at(const model::Column& column, int interval) const {
    return column.at(problem_.layout().degree / 2 * problem_.layout().intervals + interval);
  }

  [[nodiscard]] bool are_alike(int a, int b) const {
    const auto radius = [&](int j) { return stiffness_[j] / problem_.lengths()[j]; };
    if (std::abs(radius(a) - radius(b)) > kMesh.alike_radius * std::max(radius(b), 1.0))
      return false;
    return std::ranges::all_of(varying_, [&](const auto& entry) {
      return !(std::abs(at(entry.first, a) - at(entry.first, b)) >
               kMesh.alike_entry * entry.second);
    });
  }

  void add_sample(int interval) {
    model::Buffer matrix;
    for (const model::Column& column : columns_) matrix.push_back(at(column, interval));
    samples_.push_back(interval);
    std::ranges::sort(spectra_.emplace_back(matrix_eigenvalues(matrix, n_)), std::greater(),
                      [](auto z) { return z.real(); });
  }

  const Collocation& problem_;
  const model::Buffer& stiffness_;
  int n_;
  std::vector<model::Column> columns_;
  std::vector<std::pair<model::Column, double>> varying_;  // With their greatest sizes.
  std::vector<int> samples_;
  std::vector<int> sample_of_;
  std::vector<Spectrum> spectra_;
};

}  // namespace

model::Buffer live_stiffness(const Collocation& problem, const model::Buffer& stiffness) {
  const Spectra spectra(problem, stiffness);
  const model::Buffer& lengths = problem.lengths();
  const int count = problem.layout().intervals;
  std::vector<double> weights(problem.equations().model_states());
  for (int j = 0; j < count; ++j) {
    for (int k = 0; k < std::ssize(spectra[j]); ++k)
      weights[k] += lengths[j] * spectra[j][k].real();
  }
  // A multiplier's error is in proportion to its size, and to a power of h times its eigenvalue.
  for (double& weight : weights)
    weight =
        weight < -kMesh.dead_decay ? 0 : std::exp(std::min(weight, 0.0) / problem.scheme().order);

  model::Buffer live = stiffness;
  for (int j = 0; j < count; ++j) {
    double fastest = spectra[j].empty() ? model::kInfinity : 0;
    for (int k = 0; k < std::ssize(spectra[j]); ++k) {
      const std::complex<double> z = spectra[j][k];
      fastest = std::max(fastest, (z.real() > 0 ? 1 : weights[k]) * std::sqrt(std::norm(z)));
    }
    live[j] = std::min(live[j], (1 + kMesh.alike_radius) * lengths[j] * fastest);
  }
  return live;
}

}  // namespace graze::orbit
