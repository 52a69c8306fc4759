#include "config/schema.hpp"

#include "beam/built_in.hpp"
#include "command.hpp"

namespace graze::app {

Command schema_command() {
  return {"schema",
          "Print the JSON Schema of a study file, for editors",
          {},
          Runtime::plain,
          [](const Arguments&) {
            std::cout << config::study_schema(beam::built_in());
            return 0;
          }};
}

}  // namespace graze::app
