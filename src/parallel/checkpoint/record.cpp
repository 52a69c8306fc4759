// The format of a record, field by field. The engine's structs may change freely while this gives
// the same bytes. A list of codes may grow at its end; any other change needs a new
// kCheckpointVersion, and a way to read the old one.
#include "parallel/checkpoint/record.hpp"

#include "parallel/checkpoint/fields.hpp"
#include "parallel/checkpoint/hash.hpp"

namespace graze::parallel {
namespace {

template <class Fields>
class RecordFormat {
 public:
  template <class Value>
  using Ref = typename Fields::template Ref<Value>;

  explicit RecordFormat(Fields& fields) : fields_(fields) {}

  template <class... Values>
  void all(Values&... values) {
    (field(values), ...);
  }

 private:
  void int32(Ref<int> value) { fields_.template number<std::int32_t>(value); }
  void int64(Ref<std::int64_t> value) { fields_.template number<std::int64_t>(value); }
  void flag(Ref<bool> value) { fields_.template number<std::uint8_t>(value); }
  void real(Ref<double> value) { fields_.template number<double>(value); }
  template <class Values>
  void reals(Values& values) {
    fields_.template array<double>(values);
  }
  void field(Ref<std::string> text) { fields_.template array<char>(text); }
  template <class Values>
  void list(Values& values) {
    fields_.list(values, [this](auto& value) { this->field(value); });
  }
  void integers(Ref<std::vector<int>> values) { fields_.template array<std::int32_t>(values); }
  void field(Ref<std::vector<double>> values) { reals(values); }
  template <class Optional>
  void optional(Optional& value) {
    bool present = value.has_value();
    flag(present);
    if constexpr (Fields::kReads) {
      if (present) value.emplace();
    }
    if (present) field(*value);
  }
  // Before version 3 there is only the amplitude.
  void outputs(Ref<orbit::Outputs> values) {
    if (version_ >= 3) return reals(values);
    if constexpr (Fields::kReads) values.resize(1);
    real(values.at(orbit::kAmplitude));
  }

  // Orbits.

  void field(Ref<orbit::Span> span) {
    int32(span.periods);
    flag(span.half);
    if (version_ >= 2) integers(span.turns);
  }
  void field(Ref<orbit::Segment> segment) {
    using enum orbit::EventKind;
    fields_.code(segment.event.kind,
                 {none, crossing, extremum, release, lift_off, reaction_extremum});
    int32(segment.event.surface);
    if (version_ >= 2) fields_.template number<std::uint64_t>(segment.event.together);
    int32(segment.first);
    std::uint64_t bits = segment.mode.bits();
    fields_.template number<std::uint64_t>(bits);
    std::uint64_t holds = segment.mode.holds();
    if (version_ >= 4) {
      fields_.template number<std::uint64_t>(holds);
      field(segment.touch);
    }
    if constexpr (Fields::kReads) segment.mode = orbit::Mode(bits, holds);
  }
  void field(Ref<orbit::Condition> condition) {
    using enum orbit::Gauge;
    fields_.code(condition.gauge, {none, level, rate, curvature, reaction, reserve, reaction_rate});
    int32(condition.surface);
    flag(condition.arriving);
  }
  void field(Ref<orbit::Orbit> orbit) {
    field(orbit.mesh.span);
    int32(orbit.mesh.degree);
    list(orbit.mesh.segments);
    reals(orbit.mesh.fractions);
    if (version_ >= 5) flag(orbit.mesh.damped);
    int32(orbit.states);
    reals(orbit.values);
    reals(orbit.starts);
    reals(orbit.parameters);
  }

  // Findings.

  void field(Ref<continuation::CurveKind> kind) {
    using enum continuation::CurveKind;
    fields_.code(kind, {branch, fold_locus, period_doubling_locus, branch_point_locus, torus_locus,
                        grazing_locus, cusp_locus, peak_locus, sticking_locus});
  }
  void field(Ref<continuation::PointKind> kind) {
    using enum continuation::PointKind;
    fields_.code(kind, {fold, period_doubling, branch_point, torus, grazing, cusp, isola_centre,
                        transcritical, mark, peak, sticking});
  }
  void field(Ref<continuation::CurveEnd> end) {
    using enum continuation::EndReason;
    fields_.code(end.reason,
                 {window, closed, junction, no_start, no_convergence, step_limit, mesh_limit,
                  unbounded, sliding, internal_error, chatter, discontinuity});
    field(end.message);
  }
  void field(Ref<continuation::SpecialPoint> point) {
    field(point.kind);
    int32(point.point);
    real(point.error);
    field(point.orbit);
  }
  void field(Ref<continuation::Curve> curve) {
    all(curve.kind, curve.span);
    int32(curve.depth);
    reals(curve.parameters);
    integers(curve.free);
    all(curve.ends[0], curve.ends[1]);
    reals(curve.coordinates);
    reals(curve.outputs);
    fields_.template array<std::complex<double>>(curve.multipliers);
    fields_.template array<std::uint8_t>(curve.stable);
    list(curve.orbits);
    list(curve.special);
  }
  void field(Ref<study::Verdict> verdict) {
    using enum study::Fate;
    fields_.code(verdict.fate, {induced, robust, grazing, undecided});
    int64(verdict.section);
    reals(verdict.parameters);
    outputs(verdict.outputs);
    real(verdict.limit);
    real(verdict.distance);
    real(verdict.settled_log10_p);
    field(verdict.reason);
  }
  void field(Ref<study::Finding> finding) {
    int64(finding.section);
    list(finding.curves);
    list(finding.verdicts);
    if (version_ < 2) return;
    list(finding.attractors);
    optional(finding.basins);
  }

  // What time integration finds.

  void field(Ref<simulation::MotionKind> kind) {
    using enum simulation::MotionKind;
    fields_.code(kind, {periodic, quasiperiodic, chaotic, unbounded});
  }
  void field(Ref<simulation::Motion> motion) {
    field(motion.kind);
    list(motion.points);
    int32(motion.periods);
    integers(motion.turns);
    all(motion.extent.lowest, motion.extent.highest);
    real(motion.lyapunov);
    flag(motion.is_stable_orbit);
  }
  void field(Ref<study::BasinMap> map) {
    reals(map.parameters);
    list(map.motions);
    fields_.list(map.outputs, [this](auto& each) { this->outputs(each); });
    integers(map.cells);
  }
  void field(Ref<study::StableArc> arc) {
    int32(arc.curve);
    real(arc.low);
    real(arc.high);
    real(arc.traces[0]);
    real(arc.traces[1]);
  }
  void field(Ref<study::Witness> witness) {
    all(witness.span, witness.arc, witness.ends[0], witness.ends[1]);
  }
  void field(Ref<study::Attractor> row) {
    using enum study::TracingKey;
    all(row.kind, row.parameters);
    int32(row.periods);
    integers(row.turns);
    outputs(row.outputs);
    int32(row.starts);
    real(row.share);
    real(row.lyapunov);
    fields_.code(row.key, {none, switch_depth, period_multiple, angles, chatter});
    flag(row.promised);
    optional(row.witness);
  }
  void field(Ref<study::SearchReport> report) {
    for (auto* count : {&report.places, &report.starts, &report.unsettled, &report.lawless})
      int32(*count);
    list(report.attractors);
  }
  void field(Ref<study::Lead> lead) {
    int32(lead.slot);
    real(lead.value);
    reals(lead.state);
  }

  // Digests.

  void field(Ref<continuation::Fingerprint> print) {
    reals(print.coordinates);
    reals(print.features);
  }
  void field(Ref<study::OrbitIndex> index) {
    int32(index.curve);
    int32(index.index);
  }
  void field(Ref<study::LocatedPoint> point) {
    using enum study::LocatedPoint::Role;
    fields_.code(point.role, {special, junction, other});
    field(point.kind);
    flag(point.inside);
    all(point.orbit, point.fingerprint);
  }
  void field(Ref<study::LocusPoint> point) {
    real(point.first);
    real(point.second);
    outputs(point.outputs);
    real(point.arclength);
    flag(point.inside);
    flag(point.turn);
    int32(point.seed);
    field(point.fingerprint);
  }
  void field(Ref<study::Stretch> stretch) {
    real(stretch.low);
    real(stretch.high);
    int32(stretch.index);
  }
  void field(Ref<study::LayerScale> scale) {
    real(scale.gap);
    real(scale.motion);
  }
  void field(Ref<study::CurveSummary> summary) {
    field(summary.kind);
    int32(summary.slot);
    int32(summary.depth);
    field(summary.span);
    flag(summary.has_curves);
    flag(summary.closed);
    list(summary.located);
    list(summary.locus_points);
    list(summary.doubts);
    if (version_ < 2) return;
    list(summary.stretches);
    list(summary.layers);
    list(summary.arcs);
    flag(summary.ended_early);
    if (version_ >= 4) reals(summary.chatter);
  }
  void field(Ref<study::Digest> digest) {
    list(digest.summaries);
    list(digest.targets);
    if (version_ < 2) return;
    reals(digest.bounded);
    optional(digest.report);
    list(digest.leads);
  }

  // Tasks, of which a record keeps the hash.

  void field(Ref<study::TaskId> id) {
    for (auto* part : {&id.study, &id.group, &id.round, &id.index}) int32(*part);
  }
  void field(Ref<study::Slot> slot) {
    int32(slot.index);
    int64(slot.section);
    real(slot.value);
  }
  void field(Ref<study::Job> job) {
    all(job.slot, job.source);
    int32(job.finding);
    all(job.orbit, job.point);
    int32(job.depth);
  }
  void field(Ref<study::Task> task) {
    using enum study::TaskKind;
    field(task.id);
    fields_.code(task.kind, {sections, outer_seeds, side_branches, parent, branch, locus, repair,
                             verdicts, search, attractors, carry, basin_tile, basin_map});
    reals(task.parameters);
    int32(task.second.parameter);
    real(task.second.low);
    real(task.second.high);
    flag(task.has_loci);
    flag(task.listed);
    list(task.jobs);
    list(task.marks);
    if (task.kind == search || task.kind == basin_tile) reals(task.places);
    if (task.kind == search || task.kind == carry) list(task.leads);
  }

  void field(Ref<TaskKey> key) {
    field(key.id);
    fields_.template number<std::uint64_t>(key.hash);
  }
  // Version 1 has the seconds straight after the key. Later ones store -version before them.
  void field(Ref<RecordHead> head) {
    field(head.key);
    double first = head.version == 1 ? head.seconds : -head.version;
    real(first);
    version_ = first < 0 ? static_cast<int>(-first) : 1;
    if constexpr (Fields::kReads) head = {head.key, first, version_};
    if (version_ > 1) real(head.seconds);
  }
  void field(Ref<Record> record) {
    field(record.head);
    list(record.outcome.findings);
    list(record.outcome.seeds);
    field(record.outcome.digest);
  }

  Fields& fields_;
  int version_ = kCheckpointVersion;
};

}  // namespace

template <class Value>
std::string to_bytes(const Value& value) {
  FieldWriter writer;
  RecordFormat<FieldWriter>(writer).all(value);
  return std::move(writer.bytes);
}

template <class Value>
Value from_bytes(std::string_view bytes) {
  FieldReader reader(bytes);
  Value value;
  RecordFormat<FieldReader>(reader).all(value);
  return value;
}

template std::string to_bytes(const Record&);
template std::string to_bytes(const study::Task&);
template std::string to_bytes(const study::Digest&);
template Record from_bytes(std::string_view);
template RecordHead from_bytes(std::string_view);
template study::Task from_bytes(std::string_view);
template study::Digest from_bytes(std::string_view);

TaskKey key_of(const study::Task& task) { return {task.id, hash_of(to_bytes(task))}; }

}  // namespace graze::parallel
