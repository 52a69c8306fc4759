#include "continuation/mpi_start.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <mpi.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <string_view>
#include <utility>
#include <vector>

#include "continuation/launcher.hpp"

namespace graze::continuation {
namespace {

#ifdef OPEN_MPI
constexpr bool kOpenMpi = true;
#else
constexpr bool kOpenMpi = false;
#endif

// The heartbeat of a checkpoint's lock is a thread, which never calls MPI.
void init_mpi() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
}

std::string launcher_cure() {
  return fmt::format(
      "Start graze with `srun --mpi={}` (see `srun --mpi=list`), or with the mpirun of the MPI "
      "that it was built with; for the job scripts, set GRAZE_LAUNCHER in jobs/site.sh.",
      kOpenMpi ? "pmix" : "pmi2");
}

LauncherMismatch mismatch_of(const Launcher& launcher) {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  const std::string_view library = text.data();
  return {fmt::format("{} started {} tasks, but {} cannot join them, so each would do all the work."
                      "\n{}\nIf the tasks are meant to be separate runs, each with its own output, "
                      "set GRAZE_ALONE=1.",
                      launcher.name, launcher.tasks,
                      library.substr(0, library.find_first_of(",\n")), launcher_cure()),
          launcher.rank};
}

// Open MPI 4 aborts under a launcher that it cannot speak to, so this must be known beforehand.
// Without PMIx it needs one of the plug-ins for the older PMI, which few builds have.
bool mpi_may_reach(const Launcher& launcher) {
  if (!kOpenMpi || launcher.pmix) return true;
  int threads = 0;
  if (MPI_T_init_thread(MPI_THREAD_SINGLE, &threads) != MPI_SUCCESS) return true;
  const auto has = [](const char* plugin, const char* needed_variable) {
    int index = 0;
    return std::getenv(needed_variable) != nullptr &&
           MPI_T_category_get_index(plugin, &index) == MPI_SUCCESS;
  };
  const bool found = has("opal_pmix_s1", "SLURM_STEP_ID") || has("opal_pmix_s2", "PMI_FD") ||
                     has("opal_pmix_cray", "SLURM_STEP_ID") || has("opal_pmix_flux", "FLUX_JOB_ID");
  // Some versions cannot start MPI once this interface has been closed.
  if (!found) MPI_T_finalize();
  return found;
}

/// Takes the variables with these beginnings out of the environment, for as long as it lives.
class HiddenVariables {
 public:
  explicit HiddenVariables(const std::vector<std::string_view>& beginnings) {
    for (char** entry = environ; *entry != nullptr; ++entry) {
      const std::string_view text = *entry;
      const auto begins = [&](std::string_view start) { return text.starts_with(start); };
      // These two are the site's settings, not a launcher's.
      if (begins("PMIX_MCA_") || begins("PMIX_INSTALL_PREFIX")) continue;
      if (std::none_of(beginnings.begin(), beginnings.end(), begins)) continue;
      const std::size_t sign = text.find('=');
      hidden_.emplace_back(text.substr(0, sign), text.substr(sign + 1));
    }
    for (const auto& [name, value] : hidden_) unsetenv(name.c_str());
  }
  ~HiddenVariables() {
    for (const auto& [name, value] : hidden_) setenv(name.c_str(), value.c_str(), 0);
  }
  HiddenVariables(const HiddenVariables&) = delete;
  HiddenVariables& operator=(const HiddenVariables&) = delete;

 private:
  std::vector<std::pair<std::string, std::string>> hidden_;
};

void start_mpi_alone() {
  std::vector<std::string_view> traces = {"SLURM_", "PMI_", "PMIX_", "FLUX_"};
  if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) {
    traces.insert(traces.end(), {"OMPI_COMM_WORLD_", "OMPI_APP_CTX_", "OMPI_MCA_ess",
                                 "OMPI_MCA_orte_", "OMPI_MCA_pmix"});
  }
  const HiddenVariables hidden(traces);
  // Alone, Open MPI needs no helper daemon and no search for networks or devices.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  // Isolated processes would all share, and remove, one temporary folder.
  setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
  init_mpi();
}

// A failure that cannot be foreseen, as between two versions of PMIx, ends the process within
// MPI_Init and runs no handler. So a child waits to say the last words.
void start_mpi_or_say(const std::string& last_words) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    init_mpi();
    return;
  }
  const pid_t child = fork();
  char sign = 0;
  if (child == 0) {
    close(ends[1]);
    const bool failed = read(ends[0], &sign, 1) == 0;
    _exit(failed && write(STDERR_FILENO, last_words.data(), last_words.size()) < 0 ? 1 : 0);
  }
  init_mpi();
  if (child > 0 && write(ends[1], &sign, 1) == 1) {
    while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
  for (const int end : ends) close(end);
}

void start_mpi_under(const Launcher& launcher) {
  if (launcher.tasks > 1 && !mpi_may_reach(launcher)) throw mismatch_of(launcher);
  std::vector<std::string_view> stale;
  if (!launcher.pmix) stale.emplace_back("PMIX_");
  const HiddenVariables hidden(stale);
  if (launcher.rank == 0) {
    start_mpi_or_say(fmt::format("graze: MPI did not start; the launcher may not match it.\n{}\n",
                                 launcher_cure()));
  } else {
    init_mpi();
  }
}

}  // namespace

bool start_mpi() {
  const Launcher launcher = find_launcher();
  int running = 0;
  MPI_Initialized(&running);
  if (running == 0 && launcher.alone) start_mpi_alone();
  if (running == 0 && !launcher.alone) start_mpi_under(launcher);

  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (!launcher.alone && launcher.tasks > 1 && ranks == 1) {
    if (running == 0) MPI_Finalize();
    throw mismatch_of(launcher);
  }
  return running == 0;
}

}  // namespace graze::continuation
