#pragma once

#include <memory>
#include <span>

#include "study/study.hpp"
#include "study/task.hpp"

namespace graze::study {

/// Runs tasks, reusing solvers and compiled equations from one to the next. It needs a live
/// continuation::PetscSession.
class Worker {
 public:
  /// `studies` must outlive the worker.
  explicit Worker(std::span<const Study> studies);
  ~Worker();

  /// Numerical failure is part of the outcome. Only the store's own exceptions pass through.
  Outcome run(const Task& task, OutcomeStore& store);

  /// Audits an outcome of the first release, which had no audit, and completes its digest. False if
  /// it has a fault, a doubt or an early end, and so should be computed again.
  bool audit(const Task& task, Outcome& outcome);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace graze::study
