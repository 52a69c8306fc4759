// A whole typed model in one string, for tests and the fuzzer.
#pragma once

#include <sstream>
#include <string>

#include "model/typed/typed_model.hpp"

namespace graze::model {

/// Reads "FREQUENCY; PARAMETER PARAMETER ...;STATE:RATE;DEFINITION=TEXT;OUTPUT@TEXT;...".
inline TypedModel typed_from(const std::string& text) {
  TypedModel typed;
  std::istringstream parts(text);
  std::getline(parts, typed.frequency, ';');
  std::string part;
  std::getline(parts, part, ';');
  std::istringstream names(part);
  for (std::string name; names >> name;) typed.parameters.push_back(name);
  while (std::getline(parts, part, ';')) {
    const std::size_t mark = part.find_first_of(":=@");
    if (mark == std::string::npos) continue;
    auto& list = part[mark] == ':'   ? typed.equations
                 : part[mark] == '=' ? typed.definitions
                                     : typed.outputs;
    list.push_back({part.substr(0, mark), part.substr(mark + 1)});
  }
  return typed;
}

/// The name that `place` points at, or the text from there on. Throws if there is no such place.
inline std::string text_at(const TypedModel& typed, const Place& place) {
  if (place.part == Place::Part::whole) return "";
  if (place.part == Place::Part::parameter) return typed.parameters.at(place.index);
  if (place.part == Place::Part::frequency) return typed.frequency.substr(place.offset.value_or(0));
  const NamedText& entry = (place.part == Place::Part::equation ? typed.equations
                            : place.part == Place::Part::output ? typed.outputs
                                                                : typed.definitions)
                               .at(place.index);
  return place.offset ? entry.text.substr(*place.offset) : entry.name;
}

}  // namespace graze::model
