#include "orbit/outputs/pieces.hpp"

#include <algorithm>
#include <cmath>

namespace graze::orbit {

void Pieces::cover(const Orbit& orbit, std::span<const int> wanted) {
  orbit_ = &orbit;
  wanted_ = wanted;
  surfaces_ = held_surfaces_ = 0;
  points_ = mesh_phases(orbit);
  const int intervals = orbit.mesh.intervals();
  const int degree = orbit.mesh.degree;
  pieces_.resize(orbit.mesh.span.half ? 2 * intervals : intervals);
  for (int k = 0; k < count(); ++k)
    pieces_[k] = {k < intervals ? k : k - intervals, k >= intervals};
  place_nodes();

  const NodeValues& at_end = scheme().at_end;
  const int stride = width();
  for (const int c : wanted) {
    double* field = &states_[static_cast<std::size_t>(c) * size()];
    double* ends = field + (degree + 1) * stride;
    std::fill_n(ends, intervals, 0.0);
    for (int i = 0; i <= degree + 1; ++i) {
      double* row = field + i * stride;
      const double* given = field_of(orbit, c) + i * intervals;
      for (int j = 0; i <= degree && j < intervals; ++j) {
        row[j] = given[j];
        ends[j] += at_end[i] * given[j];
      }
      for (int j = intervals; j < stride; ++j) row[j] = -row[j - intervals];
    }
  }
}

double Pieces::phase_at(const Piece& piece, double s) const {
  const double start = points_[piece.interval];
  return start +
         (piece.from + s * (piece.to - piece.from)) * (points_[piece.interval + 1] - start) +
         (piece.mirrored ? orbit_->mesh.span.length() : 0);
}

void Pieces::place_nodes() {
  const int degree = orbit_->mesh.degree;
  const int stride = (count() + model::kLanes - 1) / model::kLanes * model::kLanes;
  lengths_.resize(stride);
  phases_.resize(static_cast<std::size_t>(degree + 2) * stride);
  states_.resize(wanted_.empty() ? 0 : (wanted_.back() + 1) * phases_.size());
  const double lap = orbit_->mesh.span.length();
  for (int k = 0; k < stride; ++k) {
    const Piece& own = piece(k);
    const double whole = points_[own.interval + 1] - points_[own.interval];
    phases_[k] = points_[own.interval] + own.from * whole + (own.mirrored ? lap : 0);
    lengths_[k] = (own.to - own.from) * whole;
  }
  const NodeValues& nodes = scheme().nodes;
  for (int i = 1; i <= degree + 1; ++i) {
    const double s = i <= degree ? nodes[i] : 1;
    for (int k = 0; k < stride; ++k) phases_[i * stride + k] = phases_[k] + s * lengths_[k];
  }
  std::fill(lengths_.begin() + count(), lengths_.end(), 0.0);
}

void Pieces::cut(std::span<const Place> places) {
  std::vector<Piece> parts;
  for (int k = 0; k < count(); ++k) {
    parts.push_back(pieces_[k]);
    for (; !places.empty() && places[0].interval == k; places = places.subspan(1)) {
      Piece rest = parts.back();
      parts.back().to = rest.from = std::lerp(pieces_[k].from, pieces_[k].to, places[0].s);
      parts.push_back(rest);
    }
  }
  pieces_ = std::move(parts);
  place_nodes();

  const Mesh& mesh = orbit_->mesh;
  const NodeValues& nodes = scheme().nodes;
  for (const int c : wanted_) {
    for (int k = 0; k < width(); ++k) {
      const Piece& own = piece(k);
      const Polynomial state = polynomial_of(mesh, field_of(*orbit_, c), own.interval);
      for (int i = 0; i <= mesh.degree + 1; ++i) {
        const double value =
            state.at(own.from + (i <= mesh.degree ? nodes[i] : 1) * (own.to - own.from))[0];
        states_[static_cast<std::size_t>(c) * size() + i * width() + k] =
            own.mirrored ? -value : value;
      }
    }
  }
  for (int surface = 0; surface < surfaces_; ++surface) spread_mode(surface);
  spread_holds();
}

void Pieces::set_holds(int surfaces, const Mirror& mirror) {
  const Mesh& mesh = orbit_->mesh;
  for (Piece& own : pieces_) {
    const auto after = std::ranges::upper_bound(mesh.segments, own.interval, {}, &Segment::first);
    const Mode mode = after[-1].mode;
    own.mode = Mode(0, (own.mirrored ? mirror(mode) : mode).holds());
  }
  held_surfaces_ = surfaces;
  spread_holds();
}

void Pieces::set_mode(int surface, const double* level) {
  const double* middles = level + (orbit_->mesh.degree + 1) / 2 * width();
  for (int k = 0; k < count(); ++k) {
    Mode& mode = pieces_[k].mode;
    if (!mode.is_held(surface)) mode = mode.with(surface, middles[k] > 0 ? Side::on : Side::off);
  }
  surfaces_ = std::max(surfaces_, surface + 1);
  spread_mode(surface);
}

void Pieces::spread(int surface, bool (Mode::*flag)(int) const, model::Buffer& fields) const {
  double* field = &fields[static_cast<std::size_t>(surface) * size()];
  for (int k = 0; k < width(); ++k) field[k] = (piece(k).mode.*flag)(surface) ? 1 : 0;
  for (int first = width(); first < size(); first += width())
    std::copy_n(field, width(), field + first);
}

void Pieces::spread_mode(int surface) {
  modes_.resize(static_cast<std::size_t>(surfaces_) * size());
  spread(surface, &Mode::is_on, modes_);
}

void Pieces::spread_holds() {
  holds_.resize(static_cast<std::size_t>(held_surfaces_) * size());
  for (int surface = 0; surface < held_surfaces_; ++surface)
    spread(surface, &Mode::is_held, holds_);
}

model::Batch Pieces::batch(const double* parameters) const {
  return {size(), states_.data(), size(), phases_.data(), modes_.data(), parameters, holds_.data()};
}

model::Node Pieces::node(Place place, const double* parameters, std::vector<double>& state) const {
  const Piece& own = pieces_[place.interval];
  state = values_at(orbit_->mesh, orbit_->values.data(), wanted_.empty() ? 0 : wanted_.back() + 1,
                    {own.interval, std::lerp(own.from, own.to, place.s)});
  for (double& value : state) value = own.mirrored ? -value : value;
  return {state.data(), phase_at(own, place.s), own.mode.bits(), parameters, own.mode.holds()};
}

}  // namespace graze::orbit
