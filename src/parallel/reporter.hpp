#pragma once

#include <string>

#include "parallel/ranks/clock.hpp"
#include "parallel/tasks/executor.hpp"
#include "parallel/tasks/task_table.hpp"
#include "results/result_rows.hpp"

namespace graze::parallel {

/// Tells how a run is going: in a line that is redrawn on a terminal, in plain lines to a log, and
/// in the checkpoint for `graze status`.
class Reporter {
 public:
  /// `context` and `tasks` must outlive it.
  Reporter(const RunContext& context, const TaskTable& tasks, int workers);
  ~Reporter();

  /// Reports if it is time to. Cheap enough to call at any rate, and does not throw.
  void tick();
  /// Such as "writing the result". Empty while tasks are being computed.
  void set_activity(std::string activity) { activity_ = std::move(activity); }
  /// A line of its own on standard error.
  void say(const std::string& line);
  /// The last report of an unfinished run.
  void post_stop(const std::string& cause) const;

  /// Such as "640 of 2000 sections (32%), 3 loci, about 12 s left".
  [[nodiscard]] std::string progress_line() const;

 private:
  [[nodiscard]] std::string status_text() const;
  void warn_of_small_disk();
  void erase_line();

  const RunContext& context_;
  const TaskTable& tasks_;
  int workers_;
  bool terminal_;
  std::string activity_;
  Stopwatch elapsed_;
  Interval redraw_{0.2};
  Interval post_{2};
  double next_log_line_ = 5;
  bool line_drawn_ = false;
  bool posted_ = false;
  bool warned_of_disk_ = false;
};

}  // namespace graze::parallel
