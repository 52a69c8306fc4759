#include "beam/built_in.hpp"
#include "command.hpp"
#include "study_options.hpp"

namespace graze::app {

Command run_command() {
  return {"run", "Compute a study, alone or under mpirun or srun", result_options(),
          Runtime::resumable, [](const Arguments& arguments) {
            const parallel::RunOptions options = read_run_options(arguments);
            const config::StudyFile file = read_study(arguments);
            return conclude(
                parallel::run_studies(file.studies, beam::source_with_readings(file), options));
          }};
}

}  // namespace graze::app
