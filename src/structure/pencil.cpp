#include "structure/pencil.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace graze::structure {
namespace {

// Values of a motion's firmness. Up to the first it is the rounding of K's entries.
constexpr double kRigid = 1e-15;
constexpr double kFirm = 1e-11;

// The median of K_ii / M_ii, which is about the square of the highest frequencies.
double typical_ratio(const Vector& stiffness, const Vector& mass) {
  std::vector<double> ratios;
  for (Index row = 0; row < mass.size(); ++row) {
    if (mass[row] > 0 && stiffness[row] > 0) ratios.push_back(stiffness[row] / mass[row]);
  }
  std::ranges::sort(ratios);
  return ratios.empty() ? 1 : ratios[ratios.size() / 2];
}

}  // namespace

Pencil::Pencil(Assembly& assembly)
    : mass_(assembly.mass),
      diagonal_(assembly.stiffness.diagonal()),
      factor_(assembly.stiffness + assembly.mass, kMostFactorEntries) {
  if (factor_.entries() > kMostFactorEntries) {
    throw Fault(Fault::Part::stiffness, 0,
                fmt::format("its Cholesky factor would have more than the limit of {} million "
                            "entries; use a coarser mesh, or a superelement that keeps the points",
                            kMostFactorEntries / 1'000'000));
  }
  if (!factor_.compute(assembly.stiffness) || !is_firmly_held()) choose_shift(assembly.stiffness);
  Sparse().swap(assembly.stiffness);
  spectrum_.emplace(factor_, mass_);
}

// The motion's strain energy, over what it would be without the entries off the diagonal.
double Pencil::firmness(double inertia, const Vector& deflection) const {
  const double uncoupled = diagonal_.dot(deflection.cwiseAbs2());
  // The shift's own rounding counts too.
  return (1 - shift_ * inertia) / (uncoupled + 10 * shift_ * inertia);
}

double Pencil::eigenvalue(double inertia, const Vector& deflection) const {
  return std::abs(firmness(inertia, deflection)) <= kRigid ? 0 : 1 / inertia - shift_;
}

// Rounding often lets a singular K be factored. Inverse iteration then finds a rigid motion at
// once.
bool Pencil::is_firmly_held() const {
  Vector u(diagonal_.size());
  for (Index row = 0; row < u.size(); ++row) u[row] = 1 + std::sin(1.7 * static_cast<double>(row));
  for (int iteration = 0; iteration < 2; ++iteration)
    u = factor_.deflection(
        factor_.response_to(diagonal_.cwiseMin(1e30).cwiseProduct(u)).normalized());
  return firmness(0, u) > kFirm;
}

// Rigid modes lie far below the elastic ones. If firmness only fades away towards the lowest modes,
// those are elastic too, and lost in rounding.
std::optional<double> Pencil::lowest_elastic() const {
  constexpr double kClearGap = 300;
  Spectrum rough(factor_, mass_);
  bool is_unclear = false;
  double before = kRigid;
  for (int k = 0; k < kMostFinerModes && rough.find(k + 1) > k; ++k) {
    const double own = firmness(rough.inertia(k), factor_.deflection(rough.vector(k)));
    is_unclear = std::abs(own) <= kRigid || (is_unclear && own < kClearGap * before);
    before = std::max(own, kRigid);
    if (own <= kFirm) continue;
    if (!is_unclear) return 1 / rough.inertia(k) - shift_;
    throw Fault(Fault::Part::stiffness, 0,
                "its lowest modes are lost in the rounding of its entries; use fewer elements "
                "along a slender part, or softer ties");
  }
  return std::nullopt;
}

// A first, small shift serves to find the lowest elastic mode. A shift near its eigenvalue then
// keeps the rigid modes from swamping the others.
void Pencil::choose_shift(const Sparse& stiffness) {
  const double ratio = typical_ratio(diagonal_, mass_.diagonal());
  const auto factors = [&](double shift) {
    shift_ = shift;
    return factor_.compute(stiffness + shift * mass_);
  };
  if (!factors(1e-10 * ratio) && !factors(1e-7 * ratio)) {
    throw Fault(Fault::Part::stiffness, 0,
                "it is not positive semidefinite, or a part without mass is free to move; put a "
                "negative stiffness under 'forces', or scale it by a parameter");
  }
  const double elastic = lowest_elastic().value_or(10 * ratio);
  if (!factors(std::max(2 * shift_, elastic / 10)))
    throw Fault(Fault::Part::stiffness, 0, "a part without mass is free to move");
}

int Pencil::whole(int count) {
  // Twins in a mesh that is not quite symmetric differ by less than the first. Where modes are
  // dense, only true twins stay together.
  constexpr double kWideGap = 2e-3;
  constexpr double kNarrowGap = 1e-7;
  constexpr int kReach = 6;
  const auto ends_cluster = [&](int kept, double gap) {
    return spectrum_->find(kept + 1) <= kept ||
           spectrum_->inertia(kept) < (1 - gap) * spectrum_->inertia(kept - 1);
  };
  count = spectrum_->find(std::min(count, kMostFinerModes));
  for (int kept = count; kept <= std::min(count + kReach, kMostFinerModes); ++kept) {
    if (ends_cluster(kept, kWideGap)) return kept;
  }
  for (int kept = count; kept <= kMostFinerModes; ++kept) {
    if (ends_cluster(kept, kNarrowGap)) return kept;
  }
  for (int kept = count - 1; kept > 0; --kept) {
    if (ends_cluster(kept, kNarrowGap)) return kept;
  }
  throw Fault(Fault::Part::modes, 0,
              fmt::format("more than {} modes have the lowest frequency", kMostFinerModes));
}

}  // namespace graze::structure
