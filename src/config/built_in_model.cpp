#include "config/built_in_model.hpp"

#include "config/study_tree.hpp"
#include "structure/problem.hpp"

namespace graze::config {
namespace {

schema::Json structure_schema() {
  using namespace schema;
  const auto one_or_more = [](const Json& item) { return either({item, list_of(item)}); };
  const auto given_by = [](const Json& numbers, Members filed) {
    Members typed = filed;
    typed.emplace_back("rows", numbers);
    for (const char* key : {"file", "variable", "checksum"}) filed.emplace_back(key, text());
    return either({text(), numbers, keys(filed, {"file"}), keys(typed, {"rows"})});
  };
  const Json matrix = given_by(list_of(list_of(number())), {{"scale", text()}});
  const Json vector = given_by(list_of(one_or_more(number())), {});
  const Json law = keys({{"mass", text()}, {"stiffness", text()}, {"modal", one_or_more(text())}});
  const Json row =
      either({whole(1, formats::kMostMatrixRows),
              keys({{"node", number()}, {"direction", text()}}, {"node", "direction"})});
  const Json load =
      either({keys({{"vector", vector}, {"scale", text()}}, {"vector", "scale"}),
              keys({{"base", vector}, {"acceleration", text()}}, {"base", "acceleration"})});
  return keys(
      {{"mass", described(matrix, "The mass matrix: a file, or a list of rows.")},
       {"stiffness", described(one_or_more(matrix), "The stiffness matrix, or terms that add up.")},
       {"damping",
        described(one_or_more(either({matrix, law})),
                  "A matrix, multiples of the mass and the stiffness, or modal ratios.")},
       {"points", described(names_with(row, 1), "Names for rows, which are counted from 1.")},
       {"forces", described(names_with(text()), "The force at each point.")},
       {"loads", described(either({load, list_of(load, 0)}), "Spread forces, or a shaken base.")},
       {"modes", described(either({whole(1, structure::kMostModes), one_of_words({"all"})}),
                           "A fixed number of modes.")},
       {"shape",
        described(keys({{"rows", list_of(row)}, {"positions", list_of(number())}}, {"rows"}),
                  "The rows through which the deflected shape is drawn.")}},
      {"mass", "stiffness", "points"});
}

}  // namespace

std::vector<StudyKey> file_keys(std::span<const BuiltInModel> built_in) {
  std::vector<StudyKey> keys{
      {"model", "", "", "",
       "A [built-in model](model.md), [your own equations](equations.md), or a "
       "[structure](structures.md).",
       nullptr}};
  const schema::Json text = schema::text();
  const schema::Json impact =
      schema::keys({{"gap", text}, {"then", schema::names_with(text, 1)}}, {"gap", "then"});
  const schema::Members typed = {
      {"frequency", schema::described(text, "The angular frequency of the forcing.")},
      {"define", schema::described(schema::names_with(text), "Named parts of expressions.")},
      {"equations",
       schema::described(schema::names_with(text, 1), "The derivative of each state.")},
      {"structure", schema::described(structure_schema(), "Matrices, and forces at points.")},
      {"angles", schema::described(schema::either({text, schema::list_of(text, 0)}),
                                   "The states that are the same after 2 pi.")},
      {"impacts", schema::described(schema::either({impact, schema::list_of(impact, 0)}),
                                    "Walls: when a gap closes, some states jump.")},
      {"limits", schema::described(schema::names_with(schema::list_of(text, 2)),
                                   "The low and high limits of states.")}};
  std::vector<schema::Json> models{
      schema::with_one_of(schema::keys(typed, {"frequency"}), {"equations", "structure"})};
  for (const BuiltInModel& model : built_in) {
    keys.front().form += "`" + model.name + "`, or ";
    models.push_back(schema::one_of_words({model.name}));
    keys.insert(keys.end(), model.keys.begin(), model.keys.end());
  }
  keys.front().form += "`{frequency, define, equations, structure, angles, impacts, limits}`";
  keys.front().schema = schema::either(models);
  keys.push_back({"studies", "`{name: study, ...}`", schema::names_with("true", 1, kMaxStudies), "",
                  "One or more studies, by any names.", nullptr});
  return keys;
}

}  // namespace graze::config
