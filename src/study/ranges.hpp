// From a study to what the continuation layer is told.
#pragma once

#include "continuation/newton/curve_solver.hpp"
#include "study/controls.hpp"
#include "study/study.hpp"

namespace graze::study {

continuation::Settings settings_of(const Study& study);

/// A window that a curve may leave and come back to, as a branch does whose fold lies outside it.
/// The curve is followed to `factor` times beyond, as far as the model allows.
continuation::Range with_margins(const model::Model& model, const Window& window,
                                 double factor = kSearch.margin);

/// The study's own window, with its margins and its marks.
inline continuation::Range varied_range(const Study& study, double factor = kSearch.margin) {
  continuation::Range range = with_margins(*study.model, study.vary, factor);
  range.marks = study.at;
  return range;
}

/// A window at whose edges a curve stops.
inline continuation::Range without_margins(const Window& window) {
  return {window.parameter, window.low, window.high};
}

}  // namespace graze::study
