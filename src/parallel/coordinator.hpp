#pragma once

#include <functional>
#include <string>
#include <vector>

#include "parallel/checkpoint/checkpoint.hpp"
#include "parallel/dispatcher.hpp"
#include "parallel/ranks/clock.hpp"
#include "parallel/reporter.hpp"
#include "parallel/run.hpp"
#include "parallel/tasks/task_table.hpp"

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
  bool write(const formats::PagedFile& file, std::vector<WriteJob> parts, Reply& all);
  bool read_back(const formats::PagedFile& file, const formats::Checksums& checksums);
  /// Says whether all of `jobs` ran to their end. Only a signal stops them, and only if
  /// `stoppable`.
  bool run_all(std::vector<Job> jobs, const std::function<void(Reply)>& accept, bool stoppable);
  void tick();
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
  Interval looking_{2};
  bool superseded_ = false;
  bool has_computed_ = false;
  std::int64_t whole_groups_ = 0;
  double verifying_seconds_ = 0;  ///< On the clock, while the ranks read the result back.
  double writing_seconds_ = 0;    ///< On the clock, while the ranks wrote and removed files.
  double serial_seconds_ = 0;     ///< On the clock, while the other ranks had to wait.
};

}  // namespace graze::parallel
