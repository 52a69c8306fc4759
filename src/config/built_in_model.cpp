#include "config/built_in_model.hpp"

#include "config/study_tree.hpp"

namespace graze::config {

std::vector<StudyKey> file_keys(std::span<const BuiltInModel> built_in) {
  std::vector<StudyKey> keys{
      {"model", "", "", "", "A [built-in model](model.md), or [your own equations](equations.md).",
       nullptr}};
  const schema::Json text = schema::text();
  const schema::Json impact =
      schema::keys({{"gap", text}, {"then", schema::names_with(text, 1)}}, {"gap", "then"});
  std::vector<schema::Json> models{schema::keys(
      {{"frequency", schema::described(text, "The angular frequency of the forcing.")},
       {"define", schema::described(schema::names_with(text), "Named parts of expressions.")},
       {"equations",
        schema::described(schema::names_with(text, 1), "The derivative of each state.")},
       {"angles", schema::described(schema::either({text, schema::list_of(text, 0)}),
                                    "The states that are the same after 2 pi.")},
       {"impacts", schema::described(schema::either({impact, schema::list_of(impact, 0)}),
                                     "Walls: when a gap closes, some states jump.")},
       {"limits", schema::described(schema::names_with(schema::list_of(text, 2)),
                                    "The low and high limits of states.")}},
      {"frequency", "equations"})};
  for (const BuiltInModel& model : built_in) {
    keys.front().form += "`" + model.name + "`, or ";
    models.push_back(schema::one_of_words({model.name}));
    keys.insert(keys.end(), model.keys.begin(), model.keys.end());
  }
  keys.front().form += "`{frequency, define, equations, angles, impacts, limits}`";
  keys.front().schema = schema::either(models);
  keys.push_back({"studies", "`{name: study, ...}`", schema::names_with("true", 1, kMaxStudies), "",
                  "One or more studies, by any names.", nullptr});
  return keys;
}

}  // namespace graze::config
