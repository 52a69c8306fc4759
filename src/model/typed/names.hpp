// The names that a typed model declares.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "model/typed/formula.hpp"

namespace graze::model {

/// All of these throw TypedModelError.
class TypedNames {
 public:
  /// Checks the names of `typed`, and adds its states and parameters to `model`.
  TypedNames(const TypedModel& typed, Model& model);

  struct Entry {
    Place place;
    Expr variable;  ///< Of a state or a parameter.
    bool used = false;
  };

  /// What a name stands for, other than t and pi.
  const Entry& use(const Term& name);

  void require_function(const Term& call) const;
  void require_all_used() const;

 private:
  void declare(const std::string& name, Place place, const Expr& variable);
  [[nodiscard]] std::string suggestion_for(std::string_view name) const;

  std::map<std::string, Entry, std::less<>> entries_;
};

}  // namespace graze::model
