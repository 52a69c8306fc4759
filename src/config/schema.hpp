// The JSON Schema of a study file, in draft 7, which editors know best. Each key declares the
// schema of its own value, with the help of the parts here.
#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

namespace graze::config {

struct BuiltInModel;

/// It checks the forms of values. What depends on the model's equations is left to the reader.
std::string study_schema(std::span<const BuiltInModel> built_in);

/// A description without its Markdown links, of which the words remain.
std::string without_links(std::string markdown);

namespace schema {

using Json = std::string;
using Members = std::vector<std::pair<std::string, Json>>;

/// A number, or arithmetic.
Json number();
Json number(double lowest, double highest);
Json whole(double lowest, double highest);
/// Text, which YAML may take for a number or the like.
Json text();
Json one_of_words(const std::vector<std::string>& words);
Json either(const std::vector<Json>& choices);
Json list_of(const Json& item, int least = 1);
/// [low, high]
Json window();
/// A number, a list or a range.
Json values();
/// Any names, each with such a value. `most` is 0 for any number of them.
Json names_with(const Json& value, int least = 0, int most = 0);
/// These keys and no others.
Json keys(const Members& members, const std::vector<std::string>& required = {});
/// Such a map, with at least one of these keys.
Json with_one_of(const Json& map, const std::vector<std::string>& names);
Json described(const Json& value, const std::string& description);

}  // namespace schema
}  // namespace graze::config
