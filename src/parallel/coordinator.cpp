#include "parallel/coordinator.hpp"

#include <fmt/format.h>

#include "formats/input_error.hpp"
#include "formats/wording.hpp"
#include "parallel/assembly.hpp"
#include "parallel/given_up.hpp"
#include "results/result_summary.hpp"

namespace graze::parallel {

namespace {

template <class LogJob>
std::vector<Job> job_for_each_log(const Checkpoint& checkpoint) {
  std::vector<Job> jobs;
  for (const Location& log : checkpoint.logs()) {
    LogJob job;
    job.log = log;
    jobs.emplace_back(job);
  }
  return jobs;
}

/// Adds the time for which it lives to a total.
class Timed {
 public:
  explicit Timed(double& total) : total_(total) {}
  ~Timed() { total_ += stopwatch_.seconds(); }

 private:
  double& total_;
  Stopwatch stopwatch_;
};

}  // namespace

Coordinator::Coordinator(const RunContext& context, const RunOptions& options,
                         Dispatcher& dispatcher, Checkpoint& checkpoint)
    : context_(context),
      options_(options),
      dispatcher_(dispatcher),
      checkpoint_(checkpoint),
      tasks_(context.studies),
      reporter_(context, tasks_, dispatcher.workers()) {}

RunSummary Coordinator::run() {
  const std::string kept = fmt::format("Finished work is kept in {}, and the same command resumes.",
                                       context_.paths.folder().string());
  try {
    recall();
    if (compute() && assemble()) return close();
  } catch (const formats::InputError&) {
    throw;
  } catch (const std::exception& error) {
    reporter_.post_stop(fmt::format("Failed: {}", error.what()));
    throw std::runtime_error(fmt::format("{}. {}", error.what(), kept));
  }
  const std::string cause =
      dispatcher_.signalled() ? "Stopped by a signal" : "Stopped by --max-time";
  const std::string lost = note_given_up(context_.paths, given_up_);
  reporter_.post_stop(cause);
  return {RunStatus::stopped,
          fmt::format("{}: {}.\n{}{}\n", cause, reporter_.progress_line(), lost, kept)};
}

void Coordinator::recall() {
  if (!checkpoint_.warning().empty()) reporter_.say("warning: " + checkpoint_.warning());
  reporter_.set_activity("reading the checkpoint");
  run_all(job_for_each_log<ScanJob>(checkpoint_));
  reporter_.set_activity("");
  if (tasks_recalled_ == 0) return;
  reporter_.say(fmt::format("Resuming from {} in {}",
                            formats::counted(tasks_recalled_, "finished task"),
                            context_.paths.folder().string()));
}

bool Coordinator::compute() {
  bool stopping = false;
  bool started = false;  // Reading the checkpoint does not use up a new task's grace.
  const auto next = [&]() -> std::optional<Job> {
    std::optional<Job> job = stopping ? std::nullopt : tasks_.next(checkpoint_.series());
    if (!job) return std::nullopt;
    const bool new_work = std::holds_alternative<ComputeJob>(*job);
    stopping = dispatcher_.signalled() || (new_work && out_of_time());
    started = started || new_work;
    return stopping ? std::nullopt : std::move(job);
  };
  const auto accept = [&](Reply reply) {
    if (reply.given_up) {
      stopping = true;
      return given_up_.push_back(std::move(*reply.given_up));
    }
    if (reply.computed) {
      ++tasks_computed_;
      computing_seconds_ += reply.receipt.value().seconds;
    }
    tasks_.finish(std::move(reply.receipt.value()));
  };
  dispatcher_.run({next, accept, [&] { reporter_.tick(); },
                   [&] {
                     return dispatcher_.signalled() ||
                            ((started || tasks_computed_ > 0) && is_past_deadline());
                   }});
  if (!stopping && !tasks_.done()) throw std::logic_error("the planner has stalled");
  return !stopping;
}

bool Coordinator::assemble() {
  reporter_.set_activity("all computed, writing the result");
  std::vector<Job> jobs;
  {
    const Timed timed(serial_seconds_);
    jobs = plan_assembly(context_, tasks_, context_.paths.partial_result(checkpoint_.series()),
                         dispatcher_.workers());
  }
  {
    // An assembly that is stopped starts again, so the time budget does not stop it.
    const Timed timed(writing_seconds_);
    if (!run_all(std::move(jobs), [&] { return dispatcher_.signalled(); })) return false;
  }
  const Timed timed(serial_seconds_);
  checkpoint_.commit_result();
  return true;
}

RunSummary Coordinator::close() {
  {
    const Timed timed(writing_seconds_);
    reporter_.set_activity("result written, removing the checkpoint");
    run_all(job_for_each_log<RemoveJob>(checkpoint_));
  }
  results::ResultSummary summary;
  {
    const Timed timed(serial_seconds_);
    checkpoint_.remove();
    summary = results::summarise_result(context_.paths.result());
  }
  return {summary.doubtful ? RunStatus::doubtful : RunStatus::complete, summary.text + timing()};
}

bool Coordinator::run_all(std::vector<Job> jobs, const std::function<bool()>& stop) {
  auto waiting = jobs.begin();
  const auto next = [&]() -> std::optional<Job> {
    if (waiting == jobs.end() || (stop && stop())) return std::nullopt;
    return std::move(*waiting++);
  };
  const auto accept = [&](const Reply& reply) {
    if (!reply.warning.empty()) reporter_.say("warning: " + reply.warning);
    tasks_recalled_ += std::ssize(reply.records);
    for (const auto& [head, record] : reply.records) tasks_.recall(head, record);
  };
  dispatcher_.run({next, accept, [&] { reporter_.tick(); }});
  return waiting == jobs.end();
}

bool Coordinator::out_of_time() const {
  // Every run starts a task, so that repeating the command gets there on any budget if they are
  // short.
  return tasks_computed_ > 0 && is_past_deadline();
}

bool Coordinator::is_past_deadline() const {
  return options_.max_seconds && elapsed_.seconds() >= *options_.max_seconds;
}

std::string Coordinator::timing() const {
  constexpr double kWorthExplaining = 10;
  const std::filesystem::path& result = context_.paths.result();
  std::string text = fmt::format("Wrote {} ({}) in {} on {}.\n", options_.output.string(),
                                 formats::size_text(double(std::filesystem::file_size(result))),
                                 formats::duration_text(elapsed_.seconds()),
                                 formats::counted(world_size(), "rank"));
  if (computing_seconds_ < kWorthExplaining) return text;
  return text + fmt::format(
                    "Seconds: computing {:.1f} in {}, longest chain {:.3f}, coordinating {:.3f}, "
                    "serial {:.3f}, writing {:.3f}.\n",
                    computing_seconds_, formats::counted(tasks_computed_, "task"),
                    tasks_.longest_chain(), dispatcher_.busy_seconds(), serial_seconds_,
                    writing_seconds_);
}

}  // namespace graze::parallel
