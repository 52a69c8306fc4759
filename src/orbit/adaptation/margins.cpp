#include "orbit/adaptation/margins.hpp"

#include <algorithm>
#include <cmath>

#include "orbit/adaptation/controls.hpp"
#include "orbit/collocation/collocation.hpp"

namespace graze::orbit {
namespace {

using Where = Margin::Where;

class MarginFinder {
 public:
  MarginFinder(Equations& equations, const Orbit& orbit, const double* scales,
               const double* tangent)
      : equations_(equations),
        orbit_(orbit),
        mesh_(orbit.mesh),
        scales_(scales),
        tangent_(tangent),
        points_(mesh_phases(orbit)),
        phases_(node_phases(orbit)) {}

  Margins find() {
    run_on_nodes(equations_.levels(), equations_, orbit_, phases_, modes_);
    found_.depths.assign(mesh_.segments.size(), model::kInfinity);
    const Mode ever_held(mesh_.holds());
    if (ever_held != Mode())
      run_on_nodes(equations_.reactions(), equations_, orbit_, phases_, modes_);
    for (surface_ = 0; surface_ < equations_.surfaces(); ++surface_) {
      const model::Column level = equations_.levels().column(surface_);
      if (!equations_.piecewise().is_exact(surface_) || level.step == 0) continue;
      Field levels = field_of_column(level);
      const Field reactions = ever_held.is_on(surface_)
                                  ? field_of_column(equations_.reactions().column(surface_))
                                  : Field{};
      for (segment_ = 0; segment_ < std::ssize(mesh_.segments); ++segment_)
        mode().is_held(surface_) ? add_held(reactions, levels) : add_free(levels);
    }
    // A body cannot strike a wall on which it rests.
    for (int k = 0; k < std::ssize(mesh_.segments); ++k) {
      const SegmentEvent event = mesh_.segments[k].event;
      if (equations_.is_impact(event) && equations_.mode_before(mesh_, k).is_held(event.surface))
        found_.is_consistent = false;
    }
    // A pin has taken the place of an equation, which must hold all the same.
    for (const FreeOffset& offset : equations_.free_offsets(mesh_)) {
      const std::vector<double> start = state_at_start(orbit_, 0);
      const std::vector<double> end = state_on_arrival(orbit_, 0);
      const SegmentEvent event = mesh_.segments[0].event;
      for (const int c : offset.states) {
        const bool jumps =
            equations_.is_impact(event) &&
            !equations_.piecewise().jump(event.surface)[c].is(state_variable(c).variable());
        found_.is_consistent =
            found_.is_consistent &&
            (jumps || std::abs(end[c] - start[c]) < kMesh.off_surface * scales_[c]);
      }
    }
    return std::move(found_);
  }

 private:
  struct Field {
    model::Buffer values;
    model::Array<Place> extrema;
    double size = 0;
  };

  [[nodiscard]] Field field_of_column(model::Column column) const {
    Field field;
    field.values.resize(field_size(mesh_));
    for (int node = 0; node < std::ssize(field.values); ++node) {
      field.values[node] = column.at(node);
      field.size = std::max(field.size, std::abs(column.at(node)));
    }
    field.extrema = find_zeros(mesh_, field.values.data(), 1, true);
    return field;
  }

  [[nodiscard]] Mode mode() const { return mesh_.segments[segment_].mode; }
  [[nodiscard]] int first() const { return mesh_.segments[segment_].first; }
  [[nodiscard]] int last() const { return mesh_.end_of(segment_) - 1; }
  [[nodiscard]] double phase_of(Place place) const {
    return std::lerp(points_[place.interval], points_[place.interval + 1], place.s);
  }

  // The segment after this one, as seen from here.
  [[nodiscard]] Segment next() const {
    if (segment_ + 1 < std::ssize(mesh_.segments)) return mesh_.segments[segment_ + 1];
    return {equations_.mirror()(mesh_.segments[0].event), 0,
            equations_.mirror()(mesh_.segments[0].mode)};
  }

  // `least` is the least size that the gauge's terms are taken to have.
  Margin read(Gauge which, double sign, Where where, double least, Place place = {}) {
    if (where != Where::within)
      place = where == Where::start ? Place{first(), 0} : Place{last(), 1};
    const std::vector<double> x =
        values_at(mesh_, orbit_.values.data(), equations_.model_states(), place);
    Linearised& gauge = equations_.gauge(which, surface_);
    const double value = gauge.at(node_at(x, phase_of(place), mode(), orbit_.parameters));
    double terms = std::abs(gauge.tape.value(gauge.by_phase(0)));
    for (int c = 0; c < std::ssize(x); ++c)
      terms += scales_[c] * std::abs(gauge.tape.value(gauge.by_state(0, c)));
    const double scale = sign * (std::fmax(terms, least) + std::numeric_limits<double>::min());
    const double rate = tangent_ == nullptr ? 0
                                            : rate_along_curve(gauge, equations_, orbit_, tangent_,
                                                               segment_, place);
    return {which,         surface_,     segment_, where, phase_of(place),
            value / scale, rate / scale, scale,    flat_};
  }

  // Whether it is zero all along the curve, as the events or a symmetry make it.
  static bool is_kept_zero(const Margin& margin) {
    return std::abs(margin.size) < kMesh.kept_zero && std::abs(margin.rate) < kMesh.kept_zero_rate;
  }

  // Without a tangent, a gauge that is zero may be about to open, and the next then says nothing.
  void add_first_free(std::initializer_list<std::pair<Gauge, double>> gauges, Where where,
                      double least) {
    for (const auto& [which, sign] : gauges) {
      const Margin margin = read(which, sign, where, least);
      least = std::abs(margin.scale);
      if (!is_kept_zero(margin)) return found_.list.push_back(margin);
      if (tangent_ == nullptr) return;
    }
  }

  // A short hop after a gentle crossing, or before one, may lie between two nodes.
  void add_hops(Field& field, Place end) const {
    constexpr int kSamples = 12;
    constexpr double kCloser = 0.6;
    const Polynomial own = polynomial_of(mesh_, field.values.data(), end.interval);
    double outer = 0.5;
    double outer_slope = own.at(outer)[1];
    for (int k = 0; k < kSamples; ++k) {
      const double inner = std::lerp(end.s, outer, kCloser);
      const double slope = own.at(inner)[1];
      const double low = std::min(inner, outer);
      const double high = std::max(inner, outer);
      const auto is_within = [&](Place known) {
        return known.interval == end.interval && known.s >= low && known.s <= high;
      };
      if (slope * outer_slope < 0 && std::ranges::none_of(field.extrema, is_within))
        field.extrema.push_back({end.interval, own.zero(1, low, high)});
      outer = inner;
      outer_slope = slope;
    }
  }

  // Where a guard is level at an end of the segment, the polynomials' errors make minima beside it.
  // The end stands for those.
  void add_minima(const Field& field, Gauge which, double sign, double bend) {
    for (const Place& place : field.extrema) {
      if (flat_ || place.interval < first() || place.interval > last()) continue;
      const Polynomial own = polynomial_of(mesh_, field.values.data(), place.interval);
      if (bend * own.at(place.s)[2] <= 0) continue;
      const Margin margin = read(which, sign, Where::within, field.size, place);
      const auto clings_to = [&](Place end) {
        return std::ranges::all_of(
            std::array{end, place_of(points_, (margin.phase + phase_of(end)) / 2)},
            [&](Place other) {
              const double value =
                  polynomial_of(mesh_, field.values.data(), other.interval).at(other.s)[0];
              return std::abs(value - own.at(place.s)[0]) < kMesh.clinging * std::abs(margin.scale);
            });
      };
      if (!clings_to({first(), 0}) && !clings_to({last(), 1})) found_.list.push_back(margin);
    }
  }

  [[nodiscard]] double swing_of(const Field& field) const {
    double low = model::kInfinity;
    double high = -low;
    for (int row = 0; row < field_size(mesh_); row += mesh_.intervals()) {
      for (int j = first(); j <= last(); ++j) {
        low = std::min(low, field.values[row + j]);
        high = std::max(high, field.values[row + j]);
      }
    }
    return high - low;
  }

  // A short segment has a small swing too, so that is taken over its length.
  [[nodiscard]] bool is_flat(const Field& field, double scale) const {
    const double length = std::min(1.0, points_[last() + 1] - points_[first()]);
    return swing_of(field) <=
           std::abs(scale) * std::max(kMesh.flat * std::pow(length, 4), kMesh.rounding);
  }

  void add_free(Field& levels) {
    const double side = mode().is_on(surface_) ? 1 : -1;
    const SegmentEvent from = mesh_.segments[segment_].event;
    const SegmentEvent to = next().event;
    const auto is_own = [&](SegmentEvent event, EventKind kind) {
      return event.kind == kind && event.surface == surface_;
    };
    const double scale = std::abs(read(Gauge::level, side, Where::start, levels.size).scale);
    const bool leaves = is_own(from, EventKind::release) || is_own(from, EventKind::lift_off);
    const bool crossed =
        is_own(from, EventKind::crossing) && equations_.piecewise().keeps_level(surface_);
    flat_ = !leaves && !crossed && is_flat(levels, scale);

    const bool enters = is_own(to, EventKind::extremum) && next().mode.is_held(surface_);
    if ((leaves || is_own(from, EventKind::crossing)) &&
        (enters || is_own(to, EventKind::crossing)))
      found_.depths[segment_] = swing_of(levels) / scale;

    if (crossed) {
      add_first_free({{Gauge::rate, side}, {Gauge::curvature, side}}, Where::start, scale);
    } else if (!leaves) {
      add_first_free({{Gauge::level, side}, {Gauge::rate, side}, {Gauge::curvature, side}},
                     Where::start, scale);
    }
    if (crossed) add_hops(levels, {first(), 0});
    if (is_own(to, EventKind::crossing)) add_hops(levels, {last(), 1});
    add_minima(levels, Gauge::level, side, side);
    if (is_own(to, EventKind::crossing)) {
      found_.list.push_back(read(Gauge::rate, -side, Where::end, scale));
    } else if (!enters) {
      add_first_free({{Gauge::level, side}, {Gauge::rate, -side}}, Where::end, scale);
    }
  }

  void add_held(const Field& reactions, const Field& levels) {
    const Margin level = read(Gauge::level, 1, Where::start, levels.size);
    const Margin speed = read(Gauge::rate, 1, Where::start, std::abs(level.scale));
    for (const Margin& zero : {level, speed}) {
      found_.is_consistent = found_.is_consistent && std::abs(zero.size) < kMesh.off_surface &&
                             std::abs(zero.rate) < kMesh.off_surface_rate;
    }

    // However gentle an impact is, only a plastic one leaves the body on the wall.
    const SegmentEvent from = mesh_.segments[segment_].event;
    if (equations_.is_impact(from) && from.surface == surface_) {
      const double arrival =
          equations_.gauge(Gauge::rate, surface_)
              .at(node_at(state_on_arrival(orbit_, segment_), orbit_.starts[segment_],
                          equations_.mode_before(mesh_, segment_), orbit_.parameters));
      if (std::abs(speed.size) > kMesh.plastic * std::abs(arrival / speed.scale) + kMesh.rounding)
        found_.is_consistent = false;
    }

    const bool barrier = equations_.model().switches[surface_].is_barrier();
    const double least = barrier ? reactions.size : 1;
    flat_ = is_flat(reactions, least);
    const Segment after = next();
    const bool released = after.event.kind == EventKind::release && after.event.surface == surface_;
    for (const Gauge which : {Gauge::reaction, Gauge::reserve}) {
      if (barrier && which == Gauge::reserve) continue;
      const double sense = which == Gauge::reaction ? 1 : -1;
      const bool ends_it = released && after.mode.is_on(surface_) == (which == Gauge::reserve);
      add_first_free({{which, 1}}, Where::start, least);
      add_minima(reactions, which, 1, sense);
      ends_it ? add_first_free({{Gauge::reaction_rate, -sense}}, Where::end, least)
              : add_first_free({{which, 1}}, Where::end, least);
    }
  }

  Equations& equations_;
  const Orbit& orbit_;
  const Mesh& mesh_;
  const double* scales_;
  const double* tangent_;
  model::Buffer points_;
  model::Buffer phases_;
  ModeFields modes_;
  Margins found_;
  // What is being looked at.
  int surface_ = 0;
  int segment_ = 0;
  bool flat_ = false;
};

}  // namespace

bool Margins::hold(double tolerance) const {
  return is_consistent && std::ranges::all_of(list, [&](const Margin& margin) {
           return margin.size >
                  -kMesh.margin_errors * std::max(tolerance, kMesh.least_margin_error);
         });
}

Margins find_margins(Equations& equations, const Orbit& orbit, const double* scales,
                     const double* tangent) {
  return MarginFinder(equations, orbit, scales, tangent).find();
}

double rate_along_curve(const Linearised& gauge, const Equations& equations, const Orbit& orbit,
                        const double* tangent, int segment, Place place) {
  const Mesh& mesh = orbit.mesh;
  const Layout layout(orbit, equations.free_count());
  const double end =
      place.interval + 1 < mesh.end_of(segment) ? mesh.fractions[place.interval + 1] : 1;
  const double shift = std::lerp(tangent[layout.start(segment)],
                                 tangent[layout.start((segment + 1) % layout.segments)],
                                 std::lerp(mesh.fractions[place.interval], end, place.s));
  const std::vector<double> change = values_at(mesh, tangent, equations.model_states(), place);
  double rate = gauge.tape.value(gauge.by_phase(0)) * shift;
  for (int c = 0; c < std::ssize(change); ++c)
    rate += gauge.tape.value(gauge.by_state(0, c)) * change[c];
  for (int k = 0; k < layout.free; ++k)
    rate += gauge.tape.value(gauge.by_parameter(0, k)) * tangent[layout.parameter(k)];
  return rate;
}

}  // namespace graze::orbit
