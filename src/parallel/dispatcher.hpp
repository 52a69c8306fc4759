// Hands out jobs on demand, one to a rank at a time, so that unequal jobs balance themselves.
//
// On a small run the first rank does jobs too. It answers the others from within those, between
// two continuation steps, so it needs no thread and nobody waits for it.
#pragma once

#include <exception>
#include <functional>
#include <optional>
#include <vector>

#include "parallel/ranks/grace.hpp"
#include "parallel/ranks/world.hpp"
#include "parallel/tasks/executor.hpp"
#include "parallel/tasks/messages.hpp"

namespace graze::parallel {

/// The jobs of one stage of a run.
struct Stage {
  /// None means that nothing can start before another reply comes.
  std::function<std::optional<Job>()> next;
  std::function<void(Reply)> accept = [](const Reply&) {};
  /// Called very often, to report progress.
  std::function<void()> tick = [] {};
  /// Whether the run is to stop, so that running tasks are soon to be given up.
  std::function<bool()> stopping = [] { return false; };
};

/// The first rank's side.
class Dispatcher {
 public:
  explicit Dispatcher(const RunContext& context);
  /// Dismisses the other ranks.
  ~Dispatcher();

  /// Returns when no job is running and `next` has none. After a failure on any rank, it lets the
  /// running jobs finish, or gives them up, and then throws.
  void run(const Stage& stage);

  /// Gives every rank the same job, the first included.
  void run_on_every_rank(const Job& job, const std::function<void(Reply)>& take);

  /// Whether any rank has been asked to stop.
  [[nodiscard]] bool signalled() const;
  /// The ranks that do jobs.
  [[nodiscard]] int workers() const { return others_ + (takes_part_ ? 1 : 0); }
  /// The processor time spent on choosing jobs and on messages, without the waits.
  [[nodiscard]] double busy_seconds() const { return busy_seconds_; }

 private:
  /// Takes in the replies that have come, and gives idle ranks new jobs. Says if any had come.
  bool serve(const Stage& stage);
  /// Once the grace is over, tells the busy ranks.
  void watch_grace(const Stage& stage);
  void hand_out(const Stage& stage);
  std::optional<Job> next_job(const Stage& stage);
  void accept(const Stage& stage, Reply reply);
  /// Keeps the first failure for later, and counts the time that `action` takes.
  void account(const std::function<void()>& action);

  Executor executor_;
  Post post_;
  int others_;
  bool takes_part_;
  std::vector<int> idle_;
  std::exception_ptr failure_;
  bool signalled_ = false;
  Grace grace_;
  bool giving_up_ = false;
  double busy_seconds_ = 0;
};

/// The side of every other rank: does jobs until it is dismissed.
void work_for_dispatcher(const RunContext& context);

}  // namespace graze::parallel
