#include "experiment/matching/projection.hpp"

#include <algorithm>
#include <cmath>

namespace graze::experiment {
namespace {

using Point = Space::Point;

constexpr double kDifferenceStep = 1e-4;  // In arclength, and in a parameter's size.
constexpr double kLongestDifference = 1e-2;
constexpr double kLongestSlide = 0.2;
constexpr int kMostSlides = 12;
constexpr int kMostTries = 5;
constexpr std::size_t kMostSeeds = 6;

/// The part of `vector` in this direction.
Point part_along(const Point& vector, const Point& direction) {
  const double square = dot(direction, direction);
  return direction * (square == 0 ? 0 : dot(vector, direction) / square);
}

// The responses' axes, after the least rotation that takes the parameter's axis to the tangent. On
// a flat branch each residual is then the error of one response.
std::vector<Point> normals(Point tangent, const Point& offset) {
  // The offset is normal, even to a corner, until it is so short that its direction is noise.
  if (length(offset) > 1e-5) {
    const double before = length(tangent);
    tangent -= part_along(tangent, offset);
    if (!(length(tangent) > 1e-6 * before)) {
      tangent = 0;
      tangent[0] = offset[0] == 0 && offset[1] == 0 ? 1 : offset[1];
      tangent[1] = -offset[0];
    }
  }
  if (length(tangent) == 0) tangent[0] = 1;
  tangent /= std::copysign(length(tangent), tangent[0]);
  Point mirror = tangent;
  mirror[0] += 1;
  std::vector<Point> found;
  for (std::size_t k = 1; k < tangent.size(); ++k)
    found.emplace_back(mirror * (-tangent[k] / mirror[0]))[k] += 1;
  return found;
}

}  // namespace

std::optional<Point> slope_of(
    const std::function<std::optional<Point>(const std::vector<double>&)>& change,
    const Query& query, std::size_t k) {
  // A natural frequency, say, may move a sharp resonance by its whole width in the first step.
  double step = kDifferenceStep * query.sizes[k];
  for (int tries = 1;; ++tries) {
    std::vector<double> changed = query.parameters;
    changed[query.free[k]] += step;
    const std::optional<Point> difference = change(changed);
    const bool last = tries == kMostTries;
    if (difference && (last || length(*difference) < kLongestDifference))
      return Point(*difference / step);
    if (last) return std::nullopt;
    step /= 100;
  }
}

Projection::Projection(continuation::Engine& engine, const continuation::Range& vary,
                       const Observations& observed, const Query& query, const Measurement& point,
                       bool stable_only)
    : engine_(engine),
      vary_(vary),
      apparatus_(*observed.apparatus),
      space_(observed.space),
      query_(query),
      point_(point),
      stable_only_(stable_only),
      target_(space_.place(point)) {}

// A seed for each chord that is nearer to the point than its neighbours are. Chords on either side
// of a special point do not count as neighbours, so both legs of a sharp fold are tried.
void Projection::add_seeds(const Section& section, int index, std::vector<Seed>& seeds) const {
  const continuation::Curve& curve = section.curves[index];
  const auto special = [&](int i) {
    return std::ranges::count(curve.special, i, &continuation::SpecialPoint::point) > 0;
  };
  std::vector<Seed> chords;
  for (int i = 0; i + 1 < curve.size(); ++i) {
    const auto [fraction, distance] = section.approach(space_, index, i, target_);
    // A special point is a poor seed: it may be a corner, and it belongs to neither side.
    int end = fraction < 0.5 ? i : i + 1;
    if (special(end)) end = 2 * i + 1 - end;
    const bool wanted = !stable_only_ || curve.stable[end] != 0;
    chords.push_back({&curve.orbits[end], wanted ? distance : model::kInfinity});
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
                                                    const std::vector<double>& parameters) const {
  const std::vector<double> own = apparatus_.with_settings(parameters, point_.settings);
  const auto found = continuation::nearby_orbit(engine_, vary_, seed, own, along);
  if (!found) return std::nullopt;
  const Point place = space_.place(found->orbit.parameters[vary_.parameter],
                                   apparatus_.responses(found->outputs, own));
  const Point offset = space_.offset(target_, place);
  if (!std::isfinite(length(offset))) return std::nullopt;
  return Foot{
      .seed = &seed,
      .along = along,
      .place = place,
      .offset = offset,
      .branch = found->stable ? apparatus_.stable_branch(found->outputs) : Branch::unstable};
}

std::optional<Projection::Foot> Projection::with_tangent(Foot foot) const {
  for (const double step : {kDifferenceStep, -kDifferenceStep}) {
    if (const auto beside = correct(*foot.seed, foot.along + step, query_.parameters)) {
      foot.tangent = space_.offset(beside->place, foot.place) / step;
      return foot;
    }
  }
  return std::nullopt;
}

std::optional<Projection::Foot> Projection::nearer(const Foot& foot, double step) const {
  for (int tries = 0; tries < kMostTries; ++tries) {
    const std::optional<Foot> tried = correct(*foot.seed, foot.along + step, query_.parameters);
    if (!tried || (stable_only_ && tried->branch == Branch::unstable)) {
      step /= 2;
      continue;
    }
    const double rise = dot(tried->offset, tried->offset) - dot(foot.offset, foot.offset);
    if (rise < 0) return with_tangent(*tried);
    // To the low point of the parabola that fits the squared distance.
    const double promised = 2 * step * dot(foot.offset, foot.tangent);
    step *= std::max(0.02, promised / (2 * (rise + promised)));
  }
  return std::nullopt;
}

std::optional<Projection::Foot> Projection::slide(const orbit::Orbit& seed, double to_beat) const {
  const auto pull = [](const Foot& at) { return dot(at.offset, at.tangent); };
  std::optional<Foot> foot = correct(seed, 0, query_.parameters);
  if (foot) foot = with_tangent(*foot);
  double stiffness = 0;  // The fall of the pull with `along`. Beyond a sharp fold it is great.
  for (int slides = 0; foot && slides < kMostSlides; ++slides) {
    const Point way = part_along(foot->offset, foot->tangent);
    if (length(way) < 1e-3 * length(foot->offset) + 1e-8) break;
    // To beat the best so far, the branch would have to bend far more than it does between seeds.
    if (length(foot->offset - way) - 0.5 * length(way) > to_beat) break;

    const double step =
        pull(*foot) / (stiffness > 0 ? stiffness : dot(foot->tangent, foot->tangent));
    const auto next = nearer(*foot, std::clamp(step, -kLongestSlide, kLongestSlide));
    foot->stuck = !next;
    if (!next) break;
    stiffness = (pull(*foot) - pull(*next)) / (next->along - foot->along);
    foot = next;
  }
  return foot;
}

std::optional<Match> Projection::match_at(const Foot& foot) const {
  std::vector<Point> motions;
  for (std::size_t k = 0; k < query_.free.size(); ++k) {
    const auto change = [&](const std::vector<double>& parameters) -> std::optional<Point> {
      const std::optional<Foot> moved = correct(*foot.seed, foot.along, parameters);
      if (!moved) return std::nullopt;
      return space_.offset(moved->place, foot.place);
    };
    const std::optional<Point> motion = slope_of(change, query_, k);
    if (!motion) return std::nullopt;
    motions.push_back(*motion);
  }

  Match match{foot.branch, 0, foot.place[0] / space_.weights[0]};
  for (const Point& normal : normals(foot.tangent, foot.offset)) {
    const std::size_t k = match.responses.size() + 1;
    // A phase is given on the turn on which it was measured.
    const bool turned = space_.wraps[k] != 0 && !std::isnan(foot.place[k]);
    match.responses.push_back((turned ? target_[k] - foot.offset[k] : foot.place[k]) /
                              space_.weights[k]);
    match.residuals.push_back(dot(foot.offset, normal));
    match.distance = std::hypot(match.distance, match.residuals.back());
    for (const Point& motion : motions) match.slopes.push_back(-dot(motion, normal));
  }
  match.distance = std::copysign(match.distance, match.residuals[0]);
  return match;
}

std::optional<Match> Projection::from(const Section& section, bool own) const {
  std::vector<Seed> seeds;
  for (int k = 0; k < std::ssize(section.curves); ++k) add_seeds(section, k, seeds);
  std::ranges::stable_sort(seeds, {}, &Seed::distance);
  seeds.resize(std::min(seeds.size(), kMostSeeds));

  // The section lies this near to the point's own, chords and all.
  double slack = 0.01;
  for (std::size_t k = 1; k < target_.size(); ++k)
    slack = std::max(slack, space_.wraps[k] != 0 ? 0.1 : 0.1 * std::abs(target_[k]));
  std::optional<Foot> best;
  for (const Seed& seed : seeds) {
    const double to_beat = best ? length(best->offset) : model::kInfinity;
    if (seed.distance > 1.1 * to_beat + slack) break;
    const std::optional<Foot> foot = slide(*seed.orbit, to_beat);
    if (!own && (!foot || (foot->stuck && !stable_only_))) return std::nullopt;
    if (!foot && !best) return std::nullopt;
    if (foot && length(foot->offset) < to_beat) best = foot;
  }
  return best ? match_at(*best) : std::nullopt;
}

}  // namespace graze::experiment
