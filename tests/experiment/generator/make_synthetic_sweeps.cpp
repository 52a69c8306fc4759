// Prints configs/synthetic_sweeps.csv: frequency sweeps of a simulated rig at six shaker gains.
// An argument gives another seed for the noise.
#include <fmt/format.h>

#include <cstdlib>
#include <random>
#include <utility>

#include "experiment/simulated_rig.hpp"

namespace {

// The scales of configs/rig.yaml, worked out apart from the product.
constexpr double kHertz = 7.75;
constexpr double kResponseMm = 0.85 * 2.639890 * 1.26;
constexpr double kForcingMm = kResponseMm / 1.5;

constexpr const char* kHeader =
    R"(# SYNTHETIC data, not measurements. Made by tests/experiment/generator/make_synthetic_sweeps.cpp.
# Time integration of the smoothed beam with xi = 0.03, beta = 0.885, alpha = 5.9, nu = 1 and p = 100,
# in the units of rig.yaml. Each shaker gain is swept up and down, and its amplitude drifts by 10 %.
# Noise (one sigma): frequency 0.002 Hz; forcing 0.2 %; response 0.005 mm and 0.4 %.
# One response in fifty is an outlier, off by 10 to 40 %.
sweep,frequency [Hz],forcing [mm],response [mm]
)";

/// The standard library's distributions differ between its implementations; these do not.
class Noise {
 public:
  explicit Noise(unsigned seed) : engine_(seed) {}
  double uniform() { return (static_cast<double>(engine_()) + 0.5) / 0x1p32; }
  double normal() {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

 private:
  std::mt19937 engine_;
};

void print_reading(const char* sweep, double omega, double forcing, double response, Noise& noise) {
  const double hertz = omega * kHertz + 0.002 * noise.normal();
  const double forcing_mm = forcing * kForcingMm * (1 + 0.002 * noise.normal());
  double response_mm = response * kResponseMm;
  response_mm += std::hypot(0.005, 0.004 * response_mm) * noise.normal();
  if (noise.uniform() < 0.02) {
    const double error = 0.1 + 0.3 * noise.uniform();
    response_mm *= noise.uniform() < 0.5 ? 1 - error : 1 + error;
  }
  fmt::print("{},{:.4f},{:.5f},{:.4f}\n", sweep, hertz, forcing_mm, response_mm);
}

/// Up from below the resonance to beyond the jump, and down again through other frequencies.
void sweep(double gain, double top, Noise& noise) {
  constexpr double kBottom = 0.7;
  constexpr int kUp = 40;
  constexpr int kDown = 20;
  // A sudden change would knock the beam off the upper branch, so the shaker creeps to each
  // reading.
  constexpr int kCreep = 8;
  graze::support::SimulatedRig rig({});
  const auto forcing_at = [&](double place) { return gain * (1.1 - 0.2 * place); };
  const auto omega_at = [&](double place) { return kBottom + (top - kBottom) * place; };
  double place = 0;
  for (int reading = 0; reading < kUp + kDown; ++reading) {
    const bool up = reading < kUp;
    const double next = up ? reading / (kUp - 1.0) : 1 - (reading - kUp + 0.5) / kDown;
    const double step = (next - place) / kCreep;
    for (int i = 0; i < kCreep; ++i) {
      place += step;
      rig.settle(omega_at(place), forcing_at(place), 10);
    }
    const double response = rig.settle(omega_at(place), forcing_at(place));
    print_reading(up ? "up" : "down", omega_at(place), forcing_at(place), response, noise);
  }
}

}  // namespace

int main(int argc, char** argv) {
  Noise noise(argc > 1 ? std::strtoul(argv[1], nullptr, 10) : 1);
  fmt::print("{}", kHeader);
  for (const auto& [gain, top] :
       {std::pair{0.03, 1.2}, {0.07, 1.9}, {0.11, 2.3}, {0.16, 2.5}, {0.20, 2.6}, {0.24, 2.6}}) {
    sweep(gain, top, noise);
  }
}
