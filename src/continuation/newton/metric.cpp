#include "continuation/newton/metric.hpp"

#include <cmath>

#include "continuation/controls.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::continuation {

using orbit::Vector;

Metric::Metric(const orbit::Orbit& orbit, int model_states, int free_count)
    : scales(orbit.states + free_count, 1.0),
      counted_states(model_states),
      layout_(orbit, free_count),
      scheme_(&orbit.mesh.scheme()),
      model_states_(model_states),
      shares_(orbit::mesh_phases(orbit)) {
  const double per_span = 1 / orbit.mesh.span.length();
  for (int j = 0; j < layout_.intervals; ++j) shares_[j] = (shares_[j + 1] - shares_[j]) * per_span;
  shares_.pop_back();
}

double Metric::mean(const double* a, const double* b) const {
  return GRAZE_ON_PATH(integrate, a, b);
}

double Metric::state_dot(const double* a, const double* b) const {
  double sum = 0;
  for (int c = 0; c < model_states_; ++c) {
    const int first = layout_.mesh_value(c, 0);
    sum += mean(a + first, b + first) / (scales[c] * scales[c]);
  }
  return sum / counted_states;
}

double Metric::plain_dot(const Vector& a, const Vector& b) const {
  double sum = state_dot(a.data(), b.data());
  for (int k = layout_.start(0); k < layout_.parameter(0); ++k)
    sum += a[k] * b[k] / layout_.segments;
  for (int k = 0; k < layout_.free; ++k) {
    const double scale = scales[layout_.states + k];
    sum += a[layout_.parameter(k)] * b[layout_.parameter(k)] / (scale * scale);
  }
  return sum;
}

void Metric::magnify(const orbit::Mesh& mesh, int segment, const orbit::Linearised& level) {
  const double weight =
      kScale.layer_weight /
      std::max(1.0, kScale.layer_decay * std::abs(level.tape.value(level.value(0))));
  Form& form = layers_.emplace_back();
  const auto add = [&](int unknown, int output) {
    if (!level.tape.is_zero(output)) form.push_back({unknown, weight * level.tape.value(output)});
  };
  for (int c = 0; c < model_states_; ++c)
    add(layout_.mesh_value(c, mesh.segments[segment].first), level.by_state(0, c));
  add(layout_.start(segment), level.by_phase(0));
  for (int k = 0; k < layout_.free; ++k) add(layout_.parameter(k), level.by_parameter(0, k));
}

double Metric::apply(const Form& form, const Vector& vector) {
  double sum = 0;
  for (const Term& term : form) sum += term.weight * vector[term.unknown];
  return sum;
}

double Metric::dot(const Vector& a, const Vector& b) const {
  double sum = plain_dot(a, b);
  for (const Form& form : layers_) sum += apply(form, a) * apply(form, b);
  return sum;
}

double Metric::norm(const Vector& a) const { return std::sqrt(dot(a, a)); }

void Metric::add_to_row(const double* fields, int block, double weight, orbit::Row& row) const {
  const int count = layout_.intervals;
  row.mesh_values.resize(std::max<std::size_t>(
      row.mesh_values.size(), static_cast<std::size_t>(block + 1) * model_states_ * count));
  for (int c = 0; c < model_states_; ++c) {
    const double factor = weight / (2 * counted_states * scales[c] * scales[c]);
    const double* values = fields + layout_.mesh_value(c, 0);
    double* out = &row.mesh_values[static_cast<std::size_t>(block * model_states_ + c) * count];
    out[0] += factor * values[0] * (shares_[0] + shares_.back());
    for (int j = 1; j < count; ++j) out[j] += factor * values[j] * (shares_[j] + shares_[j - 1]);
  }
}

orbit::Row Metric::row(const Vector& direction) const {
  orbit::Row row{{}, {direction.begin() + layout_.start(0), direction.end()}};
  add_to_row(direction.data(), 0, 1, row);
  for (int k = 0; k < layout_.segments; ++k) row.border[k] /= layout_.segments;
  for (int k = 0; k < layout_.free; ++k) {
    const double scale = scales[layout_.states + k];
    row.border[layout_.segments + k] /= scale * scale;
  }
  for (const Form& form : layers_) {
    const double component = apply(form, direction);
    for (const auto [unknown, weight] : form) {
      const int state = unknown / layout_.field();
      (unknown < layout_.start(0)
           ? row.mesh_values[state * layout_.intervals + unknown % layout_.field()]
           : row.border[unknown - layout_.start(0)]) += component * weight;
    }
  }
  return row;
}

Vector Metric::at_fixed_phases(const orbit::Orbit& orbit, const Vector& direction) const {
  const orbit::Mesh& mesh = orbit.mesh;
  Vector change = direction;
  if (!mesh.has_events()) return change;

  // Of each interval, in its own length: how far its start moves, and how much it grows.
  model::Buffer work(std::size_t{2} * layout_.intervals);
  double* shifts = work.data();
  double* stretches = shifts + layout_.intervals;
  const double span = mesh.span.length();
  for (int k = 0; k < layout_.segments; ++k) {
    const double shift = direction[layout_.start(k)];
    const double growth = direction[layout_.start((k + 1) % layout_.segments)] - shift;
    const double stretch = growth / (orbit::segment_end(orbit, k) - orbit.starts[k]);
    for (int j = mesh.segments[k].first; j < mesh.end_of(k); ++j) {
      shifts[j] = (shift + mesh.fractions[j] * growth) / (shares_[j] * span);
      stretches[j] = stretch;
    }
    change[layout_.start(k)] = 0;
  }
  for (int c = 0; c < model_states_; ++c) {
    GRAZE_ON_PATH(subtract_drift, orbit::field_of(orbit, c), shifts, stretches,
                  &change[layout_.mesh_value(c, 0)]);
  }
  return change;
}

}  // namespace graze::continuation
