// A model from equations typed as text. docs/equations.md describes the language.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "model/model.hpp"

namespace graze::model {

inline constexpr std::size_t kMostStates = 50;
inline constexpr std::size_t kMostParameters = 500;
inline constexpr std::size_t kMostDefinitions = 500;
inline constexpr std::size_t kMostSwitches = 64;
inline constexpr std::size_t kLongestName = 64;
inline constexpr std::size_t kMostCharacters = 50'000;  ///< In all texts together.
inline constexpr std::size_t kMostNesting = 64;  ///< Of brackets, signs and powers in one text.
/// Of operations, through definitions too. Walks of the graph and of its derivatives recurse.
inline constexpr std::size_t kMostDepth = 400;

struct NamedText {
  std::string name;
  std::string text;
};

struct TypedImpact {
  std::string gap;
  std::vector<NamedText> then;  ///< States, and their values after the impact.
};

struct TypedLimits {
  std::string state;
  std::array<std::optional<std::string>, 2> bounds;  ///< Low and high. None is infinite.
};

/// A linear structure on which typed forces act. Its coordinates are its points and then its modes,
/// and each gives two states, as an equation for x'' does.
struct TypedStructure {
  struct Input {
    std::string text;
    bool is_fixed = false;  ///< It may depend only on parameters.
  };
  using Exprs = std::span<const Expr>;

  std::vector<std::string> points;
  std::vector<std::string> modes;  ///< No text can name these.
  std::vector<Input> inputs;       ///< Forces and scales.
  /// Of each coordinate, from the inputs' values and all the displacements and velocities.
  std::function<std::vector<Expr>(Exprs inputs, Exprs displacements, Exprs velocities)>
      accelerations;
  /// [coordinate * struck points + k]: the change of each velocity, under those impulses at the
  /// struck points that change the k-th one's by 1 and keep the others'.
  std::function<std::vector<double>(std::span<const int> struck)> kicks;

  /// The state that is a coordinate's displacement, among so many. Its velocity is the next.
  [[nodiscard]] int state_of(std::size_t coordinate, std::size_t states) const {
    const std::size_t later = points.size() + modes.size() - coordinate;
    return static_cast<int>(coordinate < points.size() ? 2 * coordinate : states - 2 * later);
  }
};

struct TypedModel {
  std::string frequency;
  std::vector<NamedText> equations;     ///< Each state, or derivative, and what it equals.
  std::vector<NamedText> definitions;   ///< Named sub-expressions, in any order.
  std::vector<std::string> parameters;  ///< Each that is given a value, once; log10_p too.
  std::vector<NamedText> outputs = {};  ///< Of all studies. What these name counts as used.
  std::vector<TypedImpact> impacts = {};
  std::vector<TypedLimits> limits = {};
  std::optional<TypedStructure> structure = {};
};

/// A place in a TypedModel.
struct Place {
  enum class Part : std::uint8_t {
    whole,
    frequency,
    equation,
    definition,
    parameter,
    output,
    gap,
    jump,
    limit,
    point,
    input
  };
  Part part = Part::whole;
  std::size_t index = 0;                   ///< In the part's list.
  std::optional<std::size_t> offset = {};  ///< Bytes into the text. None means the entry's name.
  std::size_t item = 0;                    ///< Among an impact's jumps, or 1 for a high limit.
};

/// `what()` gives the cause and the remedy, and leaves it to the caller to show the place.
class TypedModelError : public std::runtime_error {
 public:
  TypedModelError(Place place, const std::string& cause)
      : std::runtime_error(cause), place_(place) {}
  [[nodiscard]] const Place& place() const { return place_; }

 private:
  Place place_;
};

/// The model's states are in the order of the equations, x before x'. A structure's points come
/// before those, and its modes after. Its parameters are in the
/// order given and have no defaults, except that log10_p comes last, and is there whenever there
/// are switches. Throws TypedModelError.
Model build_model(const TypedModel& typed);

/// The value of a text without names but pi, such as 1/20 or pi/4. Throws TypedModelError.
double constant_value(std::string_view text);

}  // namespace graze::model
