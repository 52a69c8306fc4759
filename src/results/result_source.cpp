#include "results/result_source.hpp"

namespace graze::results {

ResultSource source_of(const config::StudyFile& file) {
  return {.name = file.path,
          .given = file.given,
          .resolved = file.resolved,

          .role_names = file.role_names};
}

}  // namespace graze::results
