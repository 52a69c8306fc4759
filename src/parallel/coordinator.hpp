#pragma once

#include <functional>
#include <string>
#include <vector>

#include "parallel/checkpoint/checkpoint.hpp"
#include "parallel/dispatcher.hpp"
#include "parallel/ranks/clock.hpp"
#include "parallel/reporter.hpp"
#include "parallel/run.hpp"
#include "parallel/task_table.hpp"

namespace graze::parallel {

/// Takes a run through its stages, on the first rank: read the checkpoint, compute what it lacks,
/// assemble the result, remove the checkpoint. All ranks share each stage.
class Coordinator {
 public:
  /// The arguments must outlive it.
  Coordinator(const RunContext& context, const RunOptions& options, Dispatcher& dispatcher,
              Checkpoint& checkpoint);

  RunSummary run();
  /// The last stage alone, for a run that was killed in it.
  RunSummary close();

 private:
  void recall();
  /// Each says whether it got to its end.
  bool compute();
  bool assemble();
  /// Runs `jobs` until `stop`, and says whether all of them ran.
  bool run_all(std::vector<Job> jobs, const std::function<bool()>& stop = {});
  [[nodiscard]] bool out_of_time() const;
  [[nodiscard]] bool is_past_deadline() const;
  [[nodiscard]] std::string timing() const;

  const RunContext& context_;
  const RunOptions& options_;
  Dispatcher& dispatcher_;
  Checkpoint& checkpoint_;
  TaskTable tasks_;
  Reporter reporter_;

  std::vector<GivenUp> given_up_;
  Stopwatch elapsed_;
  std::int64_t tasks_recalled_ = 0;
  std::int64_t tasks_computed_ = 0;
  double computing_seconds_ = 0;  ///< Summed over the ranks.
  double writing_seconds_ = 0;    ///< On the clock, while the ranks wrote and removed files.
  double serial_seconds_ = 0;     ///< On the clock, while the other ranks had to wait.
};

}  // namespace graze::parallel
