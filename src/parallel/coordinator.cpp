#include "parallel/coordinator.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>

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
      tasks_(context.studies, dispatcher.workers()),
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
    checkpoint_.check_hold(true);  // If it is lost, that is the cause, and the status is another's.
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
  std::int64_t recalled = 0;
  const auto accept = [&](const Reply& reply) {
    if (!reply.warning.empty()) reporter_.say("warning: " + reply.warning);
    recalled += std::ssize(reply.records);
    for (const auto& [head, record] : reply.records) tasks_.recall(head, record);
  };
  run_all(job_for_each_log<ScanJob>(checkpoint_), accept, false);
  reporter_.set_activity("");
  if (recalled == 0) return;
  reporter_.say(fmt::format("Resuming from {} in {}", formats::counted(recalled, "finished task"),
                            context_.paths.folder().string()));
}

bool Coordinator::compute() {
  bool stopping = false;
  bool started = false;  // Reading the checkpoint does not use up a new task's grace.
  const auto next = [&]() -> std::optional<Job> {
    checkpoint_.check_hold();
    std::optional<Job> job = stopping ? std::nullopt : tasks_.next(checkpoint_.series());
    if (!job) return std::nullopt;
    const bool new_work = !std::holds_alternative<RecallJob>(*job);
    stopping = dispatcher_.signalled() || (new_work && out_of_time());
    started = started || new_work;
    return stopping ? std::nullopt : std::move(job);
  };
  const auto accept = [&](Reply reply) {
    if (reply.given_up) {
      stopping = true;
      given_up_.push_back(std::move(*reply.given_up));
    }
    if (reply.receipt) {
      has_computed_ = has_computed_ || reply.receipt->computed;
      tasks_.finish(std::move(*reply.receipt));
    }
    if (reply.report) {
      has_computed_ = has_computed_ || reply.report->standing.tasks_computed > 0;
      ++whole_groups_;
      tasks_.finish(std::move(*reply.report));
    }
  };
  dispatcher_.run({next, accept, [&] { tick(); },
                   [&] { return dispatcher_.signalled() || (started && is_past_deadline()); }});
  if (!stopping && !tasks_.done()) throw std::logic_error("the planner has stalled");
  return !stopping;
}

// An assembly that is stopped starts again, so the time budget does not stop it.
bool Coordinator::assemble() {
  reporter_.set_activity("all computed, writing the result");
  AssemblyPlan plan;
  formats::PagedFile file;
  {
    const Timed timed(serial_seconds_);
    plan = plan_assembly(context_, tasks_.take_report().groups, dispatcher_.workers());
    file = results::lay_out_result(context_.paths.partial_result(checkpoint_.series()),
                                   context_.studies, context_.source, plan.result);
  }
  Reply all;
  if (!write(file, std::move(plan.jobs), all)) return false;
  formats::Checksums checksums;
  {
    const Timed timed(serial_seconds_);
    checksums = formats::seal(file, all.fragments, all.written);
  }
  if (!read_back(file, checksums)) return false;
  const Timed timed(serial_seconds_);
  checkpoint_.commit_result();
  return true;
}

bool Coordinator::write(const formats::PagedFile& file, std::vector<WriteJob> parts, Reply& all) {
  const Timed timed(writing_seconds_);
  std::vector<Job> jobs;
  for (WriteJob& part : parts) {
    part.file = file;
    jobs.emplace_back(std::move(part));
  }
  const auto accept = [&](Reply reply) {
    std::ranges::move(reply.written, std::back_inserter(all.written));
    all.fragments.merge(reply.fragments);
  };
  if (!run_all(std::move(jobs), accept, true)) return false;
  dispatcher_.run_on_every_rank(ExchangeJob{file}, accept);
  return true;
}

bool Coordinator::read_back(const formats::PagedFile& file, const formats::Checksums& checksums) {
  const Timed timed(verifying_seconds_);
  reporter_.set_activity("result written, reading it back");
  const auto fail = [&](const std::string& where) {
    throw std::runtime_error(
        fmt::format("the file system gave back other bytes than were written to {} ({})",
                    context_.paths.result().string(), where));
  };
  {
    const formats::BinaryFile written(file.path, O_RDONLY);
    written.forget();
    const std::string trailer = checksums.trailer();
    if (written.read(file.size, std::ssize(trailer) + 1) != trailer) fail("its checksums");
  }
  const auto accept = [&](const Reply& reply) {
    if (!reply.damaged.empty()) fail(checksums.describe(reply.damaged.front()));
  };
  return run_all(plan_reading_back(file, checksums, dispatcher_.workers()), accept, true);
}

RunSummary Coordinator::close() {
  {
    const Timed timed(writing_seconds_);
    reporter_.set_activity("result written, removing the checkpoint");
    run_all(
        job_for_each_log<RemoveJob>(checkpoint_), [](const Reply&) {}, false);
  }
  results::ResultSummary summary;
  {
    const Timed timed(serial_seconds_);
    checkpoint_.remove();
    summary = results::summarise_result(context_.paths.result());
  }
  return {summary.doubtful ? RunStatus::doubtful : RunStatus::complete, summary.text + timing()};
}

bool Coordinator::run_all(std::vector<Job> jobs, const std::function<void(Reply)>& accept,
                          bool stoppable) {
  const auto stopping = [&] { return stoppable && dispatcher_.signalled(); };
  auto waiting = jobs.begin();
  const auto next = [&]() -> std::optional<Job> {
    if (waiting == jobs.end() || stopping()) return std::nullopt;
    return std::move(*waiting++);
  };
  bool given_up = false;
  const auto take = [&](Reply reply) {
    given_up = given_up || reply.given_up;
    accept(std::move(reply));
  };
  dispatcher_.run({next, take, [&] { tick(); }, stopping});
  return waiting == jobs.end() && !given_up;
}

void Coordinator::tick() {
  // A run that has been taken for dead leaves the status to its successor. It wakes here, before
  // its heartbeat has told it.
  if (looking_.due()) superseded_ = superseded_ || checkpoint_.is_lost(true);
  if (!superseded_) reporter_.tick();
}

bool Coordinator::out_of_time() const {
  // Every run starts a task, so that repeating the command gets there on any budget if they are
  // short.
  return has_computed_ && is_past_deadline();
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
  const Standing standing = tasks_.standing();
  if (whole_groups_ > 0) {
    text += fmt::format("Groups of sections that one rank completed alone: {}.\n", whole_groups_);
  }
  if (standing.seconds_computed < kWorthExplaining) return text;
  return text + fmt::format(
                    "Seconds: computing {:.1f} in {}, longest chain {:.3f}, coordinating {:.3f}, "
                    "serial {:.3f}, writing {:.3f}.\nReading the result back took {:.3f} s.\n",
                    standing.seconds_computed, formats::counted(standing.tasks_computed, "task"),
                    standing.longest_chain, dispatcher_.busy_seconds(), serial_seconds_,
                    writing_seconds_, verifying_seconds_);
}

}  // namespace graze::parallel
