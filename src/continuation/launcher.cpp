#include "continuation/launcher.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <charconv>
#include <cstdlib>
#include <fstream>
#include <string_view>

namespace graze::continuation {
namespace {

std::string_view environment_text(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? text : "";
}

bool in_environment(const char* name) { return !environment_text(name).empty(); }

int environment_number(const char* name, int otherwise = 0) {
  const std::string_view text = environment_text(name);
  std::from_chars(text.data(), text.data() + text.size(), otherwise);
  return otherwise;
}

std::string process_file(int process, const char* name) {
  std::ifstream file(fmt::format("/proc/{}/{}", process, name));
  std::string line;
  std::getline(file, line);
  return line;
}

// A batch script inherits the variables of the step from which it was submitted, so only the
// processes tell. The script may have replaced itself, and a site may hide its parent.
bool in_batch_script() {
  constexpr auto kNowhere = std::string::npos;
  const int task = environment_number("SLURM_TASK_PID");
  if (process_file(task, "cmdline").find("/slurm_script") != kNowhere) return true;
  const std::string record = process_file(task, "stat");  // "pid (name) state parent ..."
  const std::size_t name_end = record.rfind(") ");
  if (name_end == kNowhere) return false;
  const int parent = std::atoi(record.c_str() + name_end + 3);
  return process_file(parent, "cmdline").find(".batch]") != kNowhere;
}

// The shell of salloc may have a step too, whose number is beyond an int.
bool in_slurm_step() { return environment_number("SLURM_STEP_ID", -1) >= 0 && !in_batch_script(); }

// The tasks of an srun typed into that shell inherit its variables, but not its terminal. And only
// an interactive shell, unlike a wrapper script, gives a command a process group of its own.
bool typed_into_pty_shell() {
  if (!in_environment("SLURM_PTY_PORT")) return false;
  if (getpgrp() == environment_number("SLURM_TASK_PID")) return false;
  const int terminal = open("/dev/tty", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (terminal >= 0) close(terminal);
  return terminal >= 0;
}

Launcher innermost_launcher() {
  const std::string_view space = environment_text("PMIX_NAMESPACE");
  const bool own_pmix = in_environment("PMIX_RANK") && !space.starts_with("slurm.pmix.");
  const auto from = [&](const char* name, const char* tasks, const char* rank) {
    return Launcher{name, environment_number(tasks), environment_number(rank), own_pmix};
  };
  // These may run within a step of SLURM, whose variables they pass on.
  if (in_environment("OMPI_COMM_WORLD_SIZE")) {
    return from("Open MPI's mpirun", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK");
  }
  if (in_environment("MV2_COMM_WORLD_SIZE")) {
    return from("MVAPICH's launcher", "MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_RANK");
  }
  if (in_environment("PMI_SIZE") &&
      (in_environment("MPI_LOCALNRANKS") || !in_environment("PMI_JOBID") ||
       !in_environment("SLURM_STEP_ID"))) {
    return from("a PMI launcher, such as MPICH's mpiexec,", "PMI_SIZE", "PMI_RANK");
  }
  if (own_pmix) return {"the launcher", 0, environment_number("PMIX_RANK"), true};
  if (!in_slurm_step()) {
    const bool unknown = in_environment("PMI_RANK") && !in_environment("SLURM_STEP_ID");
    return {"the launcher", unknown ? 0 : 1, environment_number("PMI_RANK")};
  }

  Launcher step = from("srun", "SLURM_STEP_NUM_TASKS", "SLURM_PROCID");
  if (in_environment("SLURM_HET_SIZE")) {
    // The step may have further components, and is then named after the first.
    if (step.tasks == 1) step.tasks = 0;
    step.pmix = !space.empty();
  } else {
    step.pmix = space == fmt::format("slurm.pmix.{}.{}", environment_text("SLURM_JOB_ID"),
                                     environment_text("SLURM_STEP_ID"));
  }
  step.alone = typed_into_pty_shell();
  return step;
}

}  // namespace

Launcher find_launcher() {
  Launcher launcher = innermost_launcher();
  const bool asked = in_environment("GRAZE_ALONE") && environment_text("GRAZE_ALONE") != "0";
  // Under its own mpirun, even one rank is Open MPI's business.
  const bool only = launcher.tasks == 1 && !in_environment("OMPI_COMM_WORLD_SIZE");
  launcher.alone = launcher.alone || asked || only;
  return launcher;
}

}  // namespace graze::continuation
