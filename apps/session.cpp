#include "session.hpp"

#include <fmt/format.h>
#include <mpi.h>

#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <limits>
#include <thread>

#include "continuation/launcher.hpp"
#include "continuation/mpi_start.hpp"
#include "continuation/newton/petsc_session.hpp"
#include "formats/input_error.hpp"
#include "parallel/modes.hpp"
#include "parallel/ranks/signals.hpp"
#include "parallel/ranks/vector_paths.hpp"
#include "parallel/ranks/world.hpp"
#include "parallel/run.hpp"
#include "petsc_options.hpp"

namespace graze::app {
namespace {

constexpr int kBadInput = 2;
constexpr int kOtherFailure = 1;

struct Ending {
  int status = 0;
  std::string message = {};  ///< Empty unless an exception ended the command.
};

Ending current_failure() {
  try {
    throw;
  } catch (const formats::InputError& error) {
    return {kBadInput, error.what()};
  } catch (const parallel::StoppedEarly&) {
    return {
        static_cast<int>(parallel::RunStatus::stopped),
        "stopped by a signal while choosing the structure's modes; the same command starts again"};
  } catch (const std::bad_alloc&) {
    return {kOtherFailure, "out of memory"};
  } catch (const std::exception& error) {
    return {kOtherFailure, error.what()};
  }
}

void say(const std::string& message) { std::cerr << "graze: " + message + '\n'; }

Ending attempt(const Invocation& invocation) {
  try {
    parallel::own_vector_path();
    if (!invocation.petsc_options.empty()) try_petsc_options();
    const int status = invocation.command->run(invocation.arguments);
    // A reader such as `head` may stop early; a full disk must not pass unnoticed.
    if (!std::cout.flush() && errno != EPIPE) {
      return {kOtherFailure, fmt::format("cannot write standard output: {}", std::strerror(errno))};
    }
    return {status};
  } catch (const std::exception&) {
    return current_failure();
  }
}

// The ranks meet, and the first that failed speaks for all. If one fails alone, the others may be
// waiting for it elsewhere and never come: then it speaks for itself and ends the job.
Ending agree(const Ending& mine, MPI_Comm ranks) {
  using Clock = std::chrono::steady_clock;
  constexpr int kNobody = std::numeric_limits<int>::max();
  const auto deadline = Clock::now() + std::chrono::seconds(5);
  const int rank = parallel::world_rank();
  const bool failed = !mine.message.empty();
  const std::string message = (rank == 0 ? "" : fmt::format("on rank {}: ", rank)) + mine.message;

  int speaker = failed ? rank : kNobody;
  MPI_Request meeting = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &speaker, 1, MPI_INT, MPI_MIN, ranks, &meeting);
  parallel::Backoff backoff;
  for (int met = 0; MPI_Test(&meeting, &met, MPI_STATUS_IGNORE) == MPI_SUCCESS && met == 0;) {
    if (failed && Clock::now() > deadline) {
      say(message);
      // Open MPI 5 drops what it has not yet passed on.
      std::this_thread::sleep_for(std::chrono::seconds(1));
      MPI_Abort(MPI_COMM_WORLD, mine.status);
    }
    backoff.pause();
  }
  if (rank == speaker) say(message);
  Ending agreed{mine.status, speaker == kNobody ? "" : "a rank failed"};
  MPI_Bcast(&agreed.status, 1, MPI_INT, speaker == kNobody ? 0 : speaker, ranks);
  return agreed;
}

int execute_on_ranks(const Invocation& invocation) {
  if (invocation.command->runtime == Runtime::resumable) parallel::stop_on_signals();
  const continuation::PetscSession session(invocation.petsc_options);
  MPI_Comm ranks = MPI_COMM_NULL;  // Apart from any message that a failure has left pending.
  MPI_Comm_dup(MPI_COMM_WORLD, &ranks);
  const Ending ending = agree(attempt(invocation), ranks);
  MPI_Comm_free(&ranks);
  if (!ending.message.empty()) return ending.status;
  for (const std::string& option : unused_petsc_options(invocation.petsc_options)) {
    if (parallel::world_rank() != 0) break;
    say(fmt::format("warning: PETSc did not use the option {}; is it misspelt?", option));
  }
  return ending.status;
}

// Every task fails, so that no script takes its run for done. A launcher may end them all at the
// first failure, so the others give the speaker a start.
int refuse_launcher(const continuation::LauncherMismatch& mismatch) {
  if (mismatch.task() == 0) {
    say(mismatch.what());
  } else {
    std::this_thread::sleep_for(std::chrono::seconds(1));
  }
  return kBadInput;
}

}  // namespace

int execute(const Invocation& invocation) {
  try {
    if (invocation.command->runtime != Runtime::plain) return execute_on_ranks(invocation);
  } catch (const continuation::LauncherMismatch& mismatch) {
    return refuse_launcher(mismatch);
  }
  const Ending ending = attempt(invocation);
  if (!ending.message.empty()) say(ending.message);
  return ending.status;
}

int refuse() {
  // A launcher ends the job at the first rank that fails, so the others leave that to the speaker.
  if (!is_first_rank()) return 0;
  const Ending ending = current_failure();
  say(ending.message);
  return ending.status;
}

bool is_first_rank() {
  if (continuation::find_launcher().alone) return true;
  for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}) {
    if (const char* rank = std::getenv(name)) return std::string_view(rank) == "0";
  }
  return true;
}

}  // namespace graze::app
