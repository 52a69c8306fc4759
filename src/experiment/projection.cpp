#include "experiment/projection.hpp"

#include <algorithm>
#include <cmath>

#include "experiment/fit.hpp"

namespace graze::experiment {
namespace {

using Point = ResponsePlane::Point;

constexpr double kDifferenceStep = 1e-4;  // In arclength, and in a parameter's size.
constexpr double kLongestSlide = 0.2;
constexpr int kMostSlides = 12;
constexpr int kMostTries = 5;
constexpr std::size_t kMostSeeds = 6;

double dot(Point a, Point b) { return a.real() * b.real() + a.imag() * b.imag(); }

/// The multiple of `direction` that comes nearest to `offset`.
double reach(Point offset, Point direction) {
  return direction == Point() ? 0 : dot(offset, direction) / std::norm(direction);
}

}  // namespace

Projection::Projection(continuation::Engine& engine, const continuation::Range& vary,
                       const ResponsePlane& plane, const Query& query, const Measurement& point)
    : engine_(engine),
      vary_(vary),
      plane_(plane),
      query_(query),
      forcing_(point.forcing),
      target_(plane.frequency_weight * point.frequency, point.response) {}

// A seed for each chord that is nearer to the point than its neighbours are. Chords on either side
// of a special point do not count as neighbours, so both legs of a sharp fold are tried.
void Projection::add_seeds(const continuation::Curve& curve, std::vector<Seed>& seeds) const {
  const auto vertex = [&](int i) {
    return plane_.place(curve.coordinates[i], curve.amplitude(i), curve.parameters);
  };
  const auto special = [&](int i) {
    return std::ranges::count(curve.special, i, &continuation::SpecialPoint::point) > 0;
  };
  std::vector<Seed> chords;
  for (int i = 0; i + 1 < curve.size(); ++i) {
    const Point offset = target_ - vertex(i);
    const Point chord = vertex(i + 1) - vertex(i);
    const double fraction = std::clamp(reach(offset, chord), 0.0, 1.0);
    // A special point is a poor seed: it may be a corner, and it belongs to neither side.
    int end = fraction < 0.5 ? i : i + 1;
    if (special(end)) end = 2 * i + 1 - end;
    const bool wanted = !query_.stable_only || curve.stable[end] != 0;
    chords.push_back(
        {&curve.orbits[end], wanted ? std::abs(offset - fraction * chord) : model::kInfinity});
  }
  for (int i = 0; i < std::ssize(chords); ++i) {
    const double distance = chords[i].distance;
    if (std::isfinite(distance) && (i == 0 || special(i) || distance <= chords[i - 1].distance) &&
        (i + 1 == std::ssize(chords) || special(i + 1) || distance <= chords[i + 1].distance) &&
        std::ranges::count(seeds, chords[i].orbit, &Seed::orbit) == 0) {
      seeds.push_back(chords[i]);
    }
  }
}

std::optional<Projection::Foot> Projection::correct(const orbit::Orbit& seed, double along,
                                                    std::vector<double> parameters) const {
  const Apparatus& apparatus = *plane_.apparatus;
  parameters[apparatus.forcing_parameter()] = apparatus.forcing_value(forcing_, parameters);
  const auto found = continuation::nearby_orbit(engine_, vary_, seed, parameters, along);
  if (!found) return std::nullopt;
  const double amplitude = found->outputs[orbit::kAmplitude];
  const Branch stable = apparatus.is_upper(amplitude) ? Branch::upper : Branch::lower;
  return Foot{.seed = &seed,
              .along = along,
              .place = plane_.place(found->orbit.parameters[apparatus.frequency_parameter()],
                                    amplitude, parameters),
              .branch = found->stable ? stable : Branch::unstable};
}

std::optional<Projection::Foot> Projection::with_tangent(Foot foot) const {
  for (const double step : {kDifferenceStep, -kDifferenceStep}) {
    if (const auto beside = correct(*foot.seed, foot.along + step, query_.parameters)) {
      foot.tangent = (beside->place - foot.place) / step;
      return foot;
    }
  }
  return std::nullopt;
}

std::optional<Projection::Foot> Projection::nearer(const Foot& foot, double step) const {
  const Point offset = target_ - foot.place;
  for (int tries = 0; tries < kMostTries; ++tries) {
    const std::optional<Foot> tried = correct(*foot.seed, foot.along + step, query_.parameters);
    if (!tried || (query_.stable_only && tried->branch == Branch::unstable)) {
      step /= 2;
      continue;
    }
    const double rise = std::norm(target_ - tried->place) - std::norm(offset);
    if (rise < 0) return with_tangent(*tried);
    // To the low point of the parabola that fits the squared distance.
    const double promised = 2 * step * dot(offset, foot.tangent);
    step *= std::max(0.02, promised / (2 * (rise + promised)));
  }
  return std::nullopt;
}

std::optional<Projection::Foot> Projection::slide(const orbit::Orbit& seed, double to_beat) const {
  const auto pull = [&](const Foot& at) { return dot(target_ - at.place, at.tangent); };
  std::optional<Foot> foot = correct(seed, 0, query_.parameters);
  if (foot) foot = with_tangent(*foot);
  double stiffness = 0;  // The fall of the pull with `along`. Beyond a sharp fold it is great.
  for (int slides = 0; foot && slides < kMostSlides; ++slides) {
    const Point offset = target_ - foot->place;
    const Point way = reach(offset, foot->tangent) * foot->tangent;
    if (std::abs(way) < 1e-3 * std::abs(offset) + 1e-8) break;
    // To beat the best so far, the branch would have to bend far more than it does between seeds.
    if (std::abs(offset - way) - 0.5 * std::abs(way) > to_beat) break;

    const double step = pull(*foot) / (stiffness > 0 ? stiffness : std::norm(foot->tangent));
    const auto next = nearer(*foot, std::clamp(step, -kLongestSlide, kLongestSlide));
    foot->stuck = !next;
    if (!next) break;
    stiffness = (pull(*foot) - pull(*next)) / (next->along - foot->along);
    foot = next;
  }
  return foot;
}

std::optional<Match> Projection::match_at(const Foot& foot) const {
  const Point offset = target_ - foot.place;
  // The offset is the normal, even to a corner, until it is so short that its direction is noise.
  Point normal = std::abs(offset) > 1e-5 ? offset : foot.tangent * Point(0, 1);
  normal /= std::copysign(std::abs(normal), normal.imag());

  Match match{foot.branch, foot.place.real() / plane_.frequency_weight, foot.place.imag(),
              dot(offset, normal)};
  for (const int parameter : query_.free) {
    const double value = query_.parameters[parameter];
    const double step =
        kDifferenceStep * free_parameter(engine_.model(), parameter, value).unknown.size;
    std::vector<double> changed = query_.parameters;
    changed[parameter] += step;
    const std::optional<Foot> moved = correct(*foot.seed, foot.along, changed);
    if (!moved) return std::nullopt;
    match.slopes.push_back(dot(foot.place - moved->place, normal) / step);
  }
  return match;
}

std::optional<Match> Projection::from(std::span<const continuation::Curve> curves, bool own) const {
  std::vector<Seed> seeds;
  for (const continuation::Curve& curve : curves) add_seeds(curve, seeds);
  std::ranges::stable_sort(seeds, {}, &Seed::distance);
  seeds.resize(std::min(seeds.size(), kMostSeeds));

  std::optional<Foot> best;
  for (const Seed& seed : seeds) {
    const double to_beat = best ? std::abs(target_ - best->place) : model::kInfinity;
    // The section lies this near to the point's own, chords and all.
    if (seed.distance > 1.1 * to_beat + 0.1 * std::max(target_.imag(), 0.1)) break;
    const std::optional<Foot> foot = slide(*seed.orbit, to_beat);
    if (!own && (!foot || (foot->stuck && !query_.stable_only))) return std::nullopt;
    if (!foot && !best) return std::nullopt;
    if (foot && std::abs(target_ - foot->place) < to_beat) best = foot;
  }
  return best ? match_at(*best) : std::nullopt;
}

}  // namespace graze::experiment
