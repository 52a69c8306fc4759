// From typed texts to expressions.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "model/typed/functions.hpp"
#include "model/typed/names.hpp"

namespace graze::model {

/// All of these throw TypedModelError.
class TextReader {
 public:
  explicit TextReader(TypedNames known) : names(std::move(known)) {}

  TypedNames names;
  TypedFunctions functions;
  /// If set, it is asked first for the value of each call.
  std::function<std::optional<Expr>(const Term&, std::span<const LinearInTime>)> own_call;

  /// Until then, a text may depend only on parameters.
  void set_frequency(const Expr& frequency, std::size_t parameter_count);

  LinearInTime value_of(std::string_view text, Place place);
  /// Of one term, with its operands.
  LinearInTime value_of(const Term& term, std::span<const LinearInTime> operands = {});

 private:
  LinearInTime named(const Term& name);
  void require_frequency(const Term& name) const;

  std::map<std::string_view, LinearInTime> values_;  // Of the names that stand for texts.
  std::vector<std::string_view> open_;               // Those being read, outermost first.
  std::size_t characters_ = 0;
  bool frequency_known_ = false;
};

}  // namespace graze::model
