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

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace graze::study
