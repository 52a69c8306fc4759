#include "io/result_source.hpp"

#include "io/rig_tables.hpp"

namespace graze::io {

ResultSource source_of(const StudyFile& file) {
  return {.name = file.path,
          .given = file.given,
          .resolved = file.resolved,
          .derived = sensor_columns(*file.model, file.rig),
          .tables = rig_tables(file.rig),
          .role_names = file.role_names};
}

}  // namespace graze::io
