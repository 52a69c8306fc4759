#include "study/tasks/worker.hpp"

#include <map>
#include <utility>

#include "continuation/start/branch.hpp"
#include "continuation/start/locus.hpp"
#include "continuation/start/side_branches.hpp"
#include "continuation/systems/catalogue.hpp"
#include "orbit/equations/equal_parts.hpp"
#include "study/audit/curve_audit.hpp"
#include "study/controls.hpp"
#include "study/ranges.hpp"
#include "study/search/attractor_search.hpp"
#include "study/search/basins.hpp"
#include "study/search/effort.hpp"
#include "study/tasks/outer_seeds.hpp"
#include "study/tasks/recorder.hpp"
#include "study/tasks/robustness.hpp"
#include "study/tasks/section.hpp"

namespace graze::study {
namespace {

using continuation::CurveKind;
using continuation::EndReason;
using continuation::Path;
using continuation::PointKind;
using continuation::Range;

class TaskRun {
 public:
  TaskRun(continuation::Engine& engine, const Study& study, const Task& task, OutcomeStore& store)
      : engine_(engine),
        study_(study),
        task_(task),
        store_(store),
        vary_(varied_range(study)),
        recorder_(engine, study, task) {}

  Outcome run() {
    for (const TaskId& id : inputs_of(task_)) inputs_[id] = store_.load(id);
    switch (task_.kind) {
      case TaskKind::verdicts:
        judge();
        break;
      case TaskKind::attractors:
      case TaskKind::carry:
        find_attractors();
        break;
      case TaskKind::basin_tile:
      case TaskKind::basin_map:
        map_basins();
        break;
      default:
        for (const Job& job : task_.jobs) run_until_sound(job, [&] { run_job(job); });
    }
    return recorder_.finish();
  }

 private:
  [[nodiscard]] std::vector<double> parameters_of(const Slot& slot) const {
    if (!task_.has_loci) return study_.section_parameters(slot.section);
    std::vector<double> parameters = task_.parameters;
    parameters[task_.second.parameter] = slot.value;
    return parameters;
  }

  [[nodiscard]] const orbit::Orbit& seed_of(const Job& job) const {
    const Outcome& source = *inputs_.at(job.source);
    if (job.orbit.curve == OrbitIndex::kSeeds) return source.seeds.at(job.orbit.index);
    return source.findings.at(job.finding)
        .curves.at(job.orbit.curve)
        .special.at(job.orbit.index)
        .orbit;
  }

  [[nodiscard]] bool is_inside(const orbit::Orbit& orbit) const {
    return vary_.holds(orbit.parameters[vary_.parameter]);
  }

  // A job with faults is done again with more care, and the attempt with the fewest is kept, unless
  // it has them only because it got less far.
  void run_until_sound(const Job& job, const std::function<void()>& work) {
    const continuation::Settings usual = engine_.settings;
    const Recorder::Tally before = recorder_.tally();
    const double work_before = engine_.work;
    const auto attempt = [&](const AuditControls::Retry& care) {
      recorder_.go_back(before);
      engine_.settings.step_scale = usual.step_scale * care.step_scale;
      engine_.settings.tolerance =
          std::max(usual.tolerance * care.tolerance, continuation::kNewton.thorough);
      run_guarded(job, work);
      engine_.settings = usual;
      return recorder_.tally();
    };
    AuditControls::Retry best{1, 1};
    Recorder::Tally kept = attempt(best);
    bool recorded = true;
    for (const AuditControls::Retry& care : kAudit.retries) {
      if (kept.faults == before.faults || engine_.work - work_before > kAudit.most_work_to_retry)
        break;
      const Recorder::Tally again = attempt(care);
      recorded = again.faults < kept.faults && again.early_ends <= kept.early_ends &&
                 again.curves > before.curves;
      if (recorded) std::tie(best, kept) = std::pair(care, again);
    }
    if (!recorded) attempt(best);
  }

  // One failing job costs no other its result.
  void run_guarded(const Job& job, const std::function<void()>& work) {
    try {
      work();
    } catch (const std::runtime_error& error) {
      std::vector<double> parameters = parameters_of(job.slot);
      parameters[vary_.parameter] = vary_.low;
      recorder_.add_branch(failed_path(*study_.model, CurveKind::branch, {vary_}, parameters,
                                       EndReason::internal_error, error.what()),
                           job.slot, 0);
      if (task_.kind == TaskKind::repair) recorder_.add_target({});
    }
  }

  void run_job(const Job& job) {
    switch (task_.kind) {
      case TaskKind::sections:
        for (Path& path : explore_section(engine_, study_, parameters_of(job.slot))) {
          recorder_.add_branch(std::move(path), job.slot, 0);
        }
        return;
      case TaskKind::outer_seeds:
        return recorder_.add_outer_seeds(
            seeds_from_beyond(engine_, study_, task_.second, parameters_of(job.slot)), vary_,
            job.slot);
      case TaskKind::side_branches:
        return switch_branch(job);
      case TaskKind::branch:
        return record(trace_branch(engine_, vary_, seed_of(job)), seed_of(job), job);
      case TaskKind::parent:
        return record(trace_parent(engine_, vary_, seed_of(job)), seed_of(job), job);
      case TaskKind::search:
        return search(job);
      case TaskKind::locus:
        return trace_locus(job);
      default:
        return repair(job);
    }
  }

  void record(std::optional<Path> path, const orbit::Orbit& seed, const Job& job) {
    if (path) {
      recorder_.add_branch(std::move(*path), job.slot, job.depth);
    } else if (is_inside(seed)) {
      recorder_.add_branch(failed_path(*study_.model, CurveKind::branch, {vary_}, seed.parameters,
                                       EndReason::no_start, kDegenerate),
                           job.slot, job.depth);
    }
  }

  void search(const Job& job) {
    Search found =
        search_section(engine_, study_, parameters_of(job.slot), task_.places, task_.leads);
    for (Path& path : found.paths) recorder_.add_branch(std::move(path), job.slot, 0);
    for (const double place : found.bounded) recorder_.add_bounded(place);
  }

  void switch_branch(const Job& job) {
    const orbit::Orbit& seed = seed_of(job);
    std::vector<Path> paths = trace_side_branches(engine_, vary_, job.point, seed);
    if (paths.empty()) {
      paths.push_back(failed_path(*study_.model, CurveKind::branch, {vary_}, seed.parameters,
                                  EndReason::no_start, kDegenerate));
    }
    recorder_.add_branches(std::move(paths), job.slot, job.depth);
  }

  [[nodiscard]] std::vector<Range> locus_ranges(PointKind point, const orbit::Orbit& seed) const {
    if (point != PointKind::cusp) return {vary_, without_margins(task_.second)};
    // Only the third parameter's window cuts a cusp locus.
    std::vector<Range> ranges = {vary_, with_margins(*study_.model, task_.second),
                                 without_margins(study_.cusp_loci.value())};
    ranges[0].cuts = ranges[1].cuts = false;
    const double third = seed.parameters[ranges[2].parameter];
    ranges[2].search_low = std::min(ranges[2].low, third);
    ranges[2].search_high = std::max(ranges[2].high, third);
    return ranges;
  }

  void trace_locus(const Job& job) {
    const orbit::Orbit& seed = seed_of(job);
    const std::vector<Range> ranges = locus_ranges(job.point, seed);
    std::vector<double> marks = {seed.parameters[ranges.back().parameter]};
    for (const Slot& slot : task_.marks) {
      if (slot.value != marks[0] && job.point != PointKind::cusp) marks.push_back(slot.value);
    }
    if (auto path = continuation::trace_locus(engine_, job.point, ranges, seed, marks)) {
      recorder_.add_locus(std::move(*path), job.slot, job.depth);
    } else if (is_inside(seed)) {
      recorder_.add_locus(failed_path(*study_.model, continuation::locus_of(job.point), ranges,
                                      seed.parameters, EndReason::no_start, kDegenerate),
                          job.slot, job.depth);
    }
  }

  // The tip of an Arnold tongue. Without forcing, every shift in phase of an orbit is another, so
  // no branch runs through it.
  bool is_free_oscillation(const orbit::Orbit& orbit, const Slot& slot) {
    std::vector<double> parameters = parameters_of(slot);
    parameters[vary_.parameter] = orbit.parameters[vary_.parameter];
    simulation::VectorField& field = engine_.field(parameters);
    const std::vector<double> first = state_at(orbit, 0);
    const std::vector<double> later = state_at(orbit, 1);
    return orbit::likeness(first, later, continuation::kIdentity.equal_states) != 1 &&
           first != later && is_autonomous(field, first, parameters) &&
           is_autonomous(field, later, parameters);
  }

  void repair(const Job& job) {
    const std::optional<orbit::Orbit> target = continuation::orbit_on_locus(
        engine_, job.point, {vary_, without_margins(task_.second)}, seed_of(job), job.slot.value);
    if (is_free_oscillation(target.value_or(seed_of(job)), job.slot))
      return recorder_.add_target({});
    LocatedPoint located{
        LocatedPoint::Role::special, job.point, is_inside(target.value_or(seed_of(job))), {}, {}};
    if (target) {
      located.fingerprint = continuation::fingerprint_of(*study_.model, *target, {vary_});
      record(trace_branch(engine_, vary_, *target), *target, job);
    }
    recorder_.add_target(std::move(located));
  }

  // Returns the leads to those that the slot lacked.
  std::vector<Lead> add_branches(Catch found, const Slot& slot) {
    for (FoundBranch& branch : found.branches) {
      run_until_sound({slot}, [&] {
        recorder_.add_branches(
            branch.paths.empty() ? branch.trace() : std::exchange(branch.paths, {}), slot, 0);
      });
    }
    recorder_.add_leads(found.leads, slot);
    return std::move(found.leads);
  }

  void find_attractors() {
    std::vector<Lead> leads = task_.leads;
    for (auto job = task_.jobs.begin(); job != task_.jobs.end();) {
      const Slot slot = job->slot;
      Listed listed;
      for (; job != task_.jobs.end() && job->slot.index == slot.index; ++job)
        listed.push_back(&inputs_.at(job->source)->digest.summaries.at(job->finding));
      run_guarded({slot}, [&] {
        const std::vector<double> parameters = parameters_of(slot);
        if (task_.kind == TaskKind::carry) {
          leads = add_branches(follow_leads(engine_, study_, parameters, listed, leads), slot);
          return;
        }
        Catch found =
            search_for_attractors(engine_, study_, parameters, listed, search_effort(study_).each);
        SearchReport report = std::move(found.report);
        add_branches(std::move(found), slot);
        recorder_.add_report(std::move(report), slot);
      });
      if (leads.empty()) return;
    }
  }

  void map_basins() {
    const Job& first = task_.jobs.at(0);
    if (task_.kind == TaskKind::basin_tile) {
      return recorder_.add_basins(
          basin_tile(engine_, study_, parameters_of(first.slot), task_.places.at(0), first.finding),
          first.slot);
    }
    std::vector<const BasinMap*> tiles;
    for (const Job& job : task_.jobs)
      tiles.push_back(&inputs_.at(job.source)->findings.at(0).basins.value());
    recorder_.add_basins(joined_tiles(engine_, study_, tiles), first.slot);
  }

  void judge() {
    std::vector<FoldLocus> loci;
    for (const Job& job : task_.jobs) {
      const Outcome& source = *inputs_.at(job.source);
      loci.push_back({&source.digest.summaries.at(job.finding), &source.seeds});
    }
    recorder_.add_verdicts(judge_folds(engine_, study_, task_, loci));
  }

  static constexpr const char* kDegenerate =
      "no curve could be started from this special point, which may be degenerate. Try a slightly "
      "different value of a fixed parameter";

  continuation::Engine& engine_;
  const Study& study_;
  const Task& task_;
  OutcomeStore& store_;
  Range vary_;
  Recorder recorder_;
  std::map<TaskId, std::shared_ptr<const Outcome>> inputs_;
};

}  // namespace

struct Worker::State {
  std::span<const Study> studies;
  std::map<const model::Model*, continuation::Engine> engines;

  continuation::Engine& engine_of(const Study& study) {
    return engines.try_emplace(study.model.get(), *study.model).first->second;
  }
};

Worker::Worker(std::span<const Study> studies) : state_(new State{studies, {}}) {}
Worker::~Worker() = default;

Outcome Worker::run(const Task& task, OutcomeStore& store) {
  const Study& study = state_->studies[task.id.study];
  continuation::Engine& engine = state_->engine_of(study);
  engine.settings = settings_of(study);
  if (task.kind == TaskKind::repair) engine.settings.step_scale *= kSearch.repair_step_scale;
  engine.heartbeat = [&store] { store.attend(); };
  return TaskRun(engine, study, task, store).run();
}

bool Worker::audit(const Task& task, Outcome& outcome) {
  const Study& study = state_->studies[task.id.study];
  for (std::size_t k = 0; k < outcome.findings.size(); ++k) {
    CurveSummary& summary = outcome.digest.summaries.at(k);
    if (!summary.doubts.empty()) return false;
    int index = 0;
    for (const continuation::Curve& curve : outcome.findings[k].curves) {
      simulation::VectorField& field = state_->engine_of(study).field(curve.parameters);
      if (curve.ended_early() ||
          !audit_curve(study, task.second, field, curve, index++, {}, summary).empty())
        return false;
    }
  }
  return true;
}

}  // namespace graze::study
