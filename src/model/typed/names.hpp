// The names that typed texts may use.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>

#include "model/typed/formula.hpp"

namespace graze::model {

/// All of these throw TypedModelError.
class TypedNames {
 public:
  /// A state, a parameter, a definition, or the derivative that an equation gives.
  struct Entry {
    Place place;
    std::optional<Expr> value;  ///< Without one, `text` gives it.
    std::string_view text = {};
    bool used = false;
    bool is_pending = false;  ///< It awaits `settle`.
  };

  TypedNames() = default;
  /// Checks the names of `typed`, which must outlive this, and adds its states and parameters to
  /// `model`.
  TypedNames(const TypedModel& typed, Model& model);
  /// Those of a finished model, and of the definitions that it was typed with.
  TypedNames(const Model& model, std::span<const NamedText> definitions);

  /// Unless the name is taken.
  void offer(const std::string& name, const Expr& value);

  /// Gives a point's acceleration its value. Until then no text may use it.
  void settle(const std::string& name, const Expr& value);

  /// By its own spelling, or else by its Greek letters spelt out.
  [[nodiscard]] const std::pair<const std::string, Entry>* find(std::string_view name) const;
  /// What a name stands for, other than t and pi.
  const std::pair<const std::string, Entry>& use(const Term& name);
  /// Counts all that a text names as used, through definitions too.
  void use_all_in(std::string_view text, Place place);

  [[nodiscard]] std::vector<Term> parse(std::string_view text, Place place) const;
  void require_function(const Term& call) const;
  void require_all_used() const;

 private:
  void declare(const std::string& name, const Entry& entry);
  void declare_point(const std::string& name, Place place, Model& model);
  void declare_equation(const NamedText& equation, Place place, Model& model);
  [[nodiscard]] std::string objection_to(const Term& name) const;
  [[nodiscard]] std::string suggestion_for(std::string_view name) const;

  std::map<std::string, Entry, std::less<>> entries_;
};

/// Throws TypedModelError unless it may be the name of something at that place.
void require_name(std::string_view name, Place place);

}  // namespace graze::model
