// The numbers that a study reads from each orbit, besides its amplitude.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "expression/expression.hpp"

namespace graze::model {

/// The name of the output that every orbit has.
inline constexpr std::string_view kAmplitudeName = "amplitude";

/// What is taken of a signal over an orbit's whole period.
enum class Measure : std::uint8_t { peak, highest, lowest, mean, rms, harmonic, lag };
inline constexpr std::array<std::string_view, 7> kMeasureNames = {
    "peak", "highest", "lowest", "mean", "rms", "harmonic", "lag"};

struct Reading {
  Measure measure = Measure::peak;
  Expr signal;
  double order = 0;  ///< Of a harmonic or its lag, in multiples of the forcing frequency.
};

struct Output {
  std::string name;
  std::string text;  ///< As typed.
  Expr value;        ///< In parameters alone.
  double wrap = 0;   ///< The step by which it jumps where a lag passes pi, if that is constant.
};

/// These expressions have more variables than the model. Its parameters are followed by the
/// amplitude and then the readings. Its modes are followed by one for each of `surfaces`. Each
/// reading and surface uses only earlier ones.
struct Outputs {
  std::vector<Output> list;
  std::vector<Reading> readings;
  std::vector<Expr> surfaces;  ///< Of switches that the model lacks. These are never smoothed.
  std::shared_ptr<const Outputs> finer = {};  ///< The same of Model::finer, unless there are none.
};

}  // namespace graze::model
