// What the environment says about how this process was started, without asking MPI.
#pragma once

#include <string>

namespace graze::continuation {

struct Launcher {
  std::string name;    ///< Such as "srun", for messages.
  int tasks = 0;       ///< How many processes it has started together; 0 if it does not say.
  int rank = 0;        ///< This one's place among them.
  bool pmix = false;   ///< Whether it offers PMIx. The variables of an outer step do not count.
  bool alone = false;  ///< Whether this process is to have no partners, whatever MPI would think.
};

/// The innermost launcher. A process is alone if there is none, if it is the only task, if it was
/// typed into the shell of `srun --pty`, or if GRAZE_ALONE is set and not 0.
Launcher find_launcher();

}  // namespace graze::continuation
