#include "config/study_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "config/numbers.hpp"
#include "config/study_outputs.hpp"
#include "model/typed/typed_structure.hpp"
#include "study/controls.hpp"

namespace graze::config {
namespace {

using study::Study;

StudyKey number_key(const char* name, double Study::*member, double lowest, double highest,
                    const char* description) {
  return {name,
          fmt::format("{} to {}", lowest, highest),
          schema::number(lowest, highest),
          fmt::format("{}", Study{}.*member),
          description,
          [=](const YamlNode& value, StudyDraft& draft) {
            draft.study.*member = draft.evaluated(value).number(lowest, highest);
          }};
}

StudyKey count_key(const char* name, int Study::*member, int lowest, int highest,
                   const char* description) {
  return {name,
          fmt::format("whole, {} to {}", lowest, highest),
          schema::whole(lowest, highest),
          std::to_string(Study{}.*member),
          description,
          [=](const YamlNode& value, StudyDraft& draft) {
            draft.study.*member = static_cast<int>(draft.evaluated(value).integer(lowest, highest));
          }};
}

StudyKey text_key(const char* name, std::string Study::*member, const char* description) {
  return {
      .name = name,
      .form = std::string(kText),
      .schema = schema::text(),
      .default_value = std::string(kNone),
      .description = description,
      .read = [=](const YamlNode& value, StudyDraft& draft) { draft.study.*member = value.text(); },
      .newer = true,
      .is_text = true};
}

void read_cusp_loci(const YamlNode& value, StudyDraft& draft) {
  Study& study = draft.study;
  if (!study.loci) value.fail_at_key("'cusp_loci' needs 'loci', on which the cusps are found");
  study.cusp_loci = draft.read_window(value, draft.names.cusp_loci);
  if (study.model->has_barriers())
    value.fail_at_key("'cusp_loci' cannot be followed with impacts or limits");
  if (draft.has_only_exact_sections() &&
      study.loci->parameter != study.model->smoothing_parameter()) {
    value.fail_at_key("'cusp_loci' needs a finite log10_p");
  }
}

constexpr double kFinestVerdict = 1e-6;
constexpr double kCoarsestVerdict = 1;

void read_robustness(YamlNode& value, StudyDraft& draft) {
  if (!value.is_map()) {
    value.fail("write 'robustness: {tolerance: 1e-3}', or 'robustness: none' to turn it off");
  }
  value.allow_only({"tolerance"});
  const std::optional<int> smoothing = draft.study.model->smoothing_parameter();
  if (!smoothing) value.fail_at_key("'robustness' needs a model with switches; this one is smooth");
  if (draft.study.vary.parameter == *smoothing) {
    value.fail_at_key("'robustness' follows folds in log10_p, so 'vary' needs another parameter");
  }
  if (draft.has_only_exact_sections()) {
    value.fail_at_key("'robustness' judges the folds of a smoothed model; give a finite log10_p");
  }
  study::Robustness& robustness = draft.study.robustness.emplace();
  if (const YamlNode* tolerance = value.find("tolerance")) {
    robustness.tolerance = draft.evaluated(*tolerance).number(kFinestVerdict, kCoarsestVerdict);
  }
  value.set(formats::yaml_scalar("tolerance", fmt::format("{}", robustness.tolerance)));
}

void read_start(YamlNode& value, StudyDraft& draft) {
  const std::vector<std::string> states = model::named_states(*draft.study.model);
  value.allow_only(states, "state");
  YamlNode complete = formats::yaml_map(value.key);
  for (const std::string& state : states) {
    const YamlNode* given = value.find(state);
    draft.study.start.push_back(given != nullptr ? draft.evaluated(*given).number() : 0);
    complete.children.push_back(given != nullptr ? *given : formats::yaml_scalar(state, "0"));
  }
  draft.study.start.resize(draft.study.model->states.size());
  value = std::move(complete);
}

void read_period_multiple(const YamlNode& value, StudyDraft& draft) {
  if (value.scalar == "all") {
    if (draft.study.attractors == study::SearchLevel::none)
      value.fail(
          "'period_multiple: all' traces what the search finds, so 'attractors' cannot be none");
    draft.study.all_periods = true;
  } else if (value.kind == YamlNode::Kind::scalar && !value_of(value.scalar)) {
    value.fail(fmt::format("'period_multiple' must be all, or a whole number from 1 to {}",
                           study::kMostPeriodMultiple));
  } else {
    draft.study.period_multiple =
        static_cast<int>(draft.evaluated(value).integer(1, study::kMostPeriodMultiple));
  }
}

constexpr int kUsualCells = 101;
constexpr double kMostCells = 1e8;

study::PlaneAxis read_plane_axis(const YamlNode& range, const StudyDraft& draft) {
  const std::vector<std::string>& states = draft.study.model->states;
  const auto number = [&](const YamlNode& node) { return draft.evaluated(node).number(); };
  study::PlaneAxis axis{static_cast<int>(std::ranges::find(states, range.key) - states.begin())};
  if (range.is_map()) {
    range.allow_only({"from", "to", "count"});
    axis = {
        axis.state, number(range.at("from")), number(range.at("to")),
        static_cast<int>(draft.evaluated(range.at("count")).integer(2, study::kMostCellsOnAxis))};
  } else if (range.is_list() && range.children.size() == 2) {
    axis = {axis.state, number(range.children[0]), number(range.children[1]), kUsualCells};
  } else {
    range.fail(fmt::format("the range of '{}' must be [low, high] or {{from: a, to: b, count: n}}",
                           range.key));
  }
  if (axis.low >= axis.high) range.fail(fmt::format("the range of '{}' must rise", range.key));
  return axis;
}

schema::Json plane_schema() {
  const schema::Json range = schema::keys({{"from", schema::number()},
                                           {"to", schema::number()},
                                           {"count", schema::whole(2, study::kMostCellsOnAxis)}},
                                          {"from", "to", "count"});
  return schema::names_with(schema::either({schema::window(), range}), 2, 2);
}

void read_basins(const YamlNode& value, StudyDraft& draft) {
  Study& study = draft.study;
  if (!value.is_map() || value.children.size() != 2)
    value.fail("'basins' takes two states and their ranges, as in {x: [-2, 2], v: [-2, 2]}");
  value.allow_only(model::named_states(*study.model), "state");
  const study::Plane plane = {read_plane_axis(value.children[0], draft),
                              read_plane_axis(value.children[1], draft)};
  if (study.at.empty()) {
    value.fail_at_key(fmt::format("'basins' needs 'at', the values of {} at which to compute them",
                                  draft.names.vary));
  }
  const double maps = static_cast<double>(study.section_count() * std::ssize(study.at));
  if (maps * plane[0].count * plane[1].count > kMostCells) {
    value.fail_at_key(fmt::format(
        "{} maps, one for each section and value under 'at', have more than the limit of {:.0f} "
        "cells in all",
        maps, kMostCells));
  }
  study.basins = plane;
}

/// Where in parameter space to compute, and what to list there.
std::vector<StudyKey> subject_keys() {
  const std::string none(kNone);
  const schema::Json window = schema::names_with(schema::window(), 1, 1);
  return {
      text_key("title", &Study::title, "The study's heading in the report."),
      text_key("description", &Study::description,
               "Text under that heading. It may have several lines."),
      {"parameters", "`{name: value, ...}`", schema::names_with(schema::number()), none,
       "Values in place of the model's defaults. A study's own are added to those at the top.",
       [](const YamlNode& layers, StudyDraft& draft) { draft.read_parameters(layers.items()); },
       true},
      {"vary", "`{name: [low, high]}`", window, "", "The parameter continued along each section.",
       [](const YamlNode& value, StudyDraft& draft) {
         draft.study.vary = draft.read_window(value, draft.names.vary);
       },
       true},
      {"at", "`{name: values}`", schema::names_with(schema::values(), 1, 1), none,
       fmt::format("Values of the parameter under `vary`, written as for `sections`, at most {}. "
                   "The orbit of every branch there is listed as a point of the kind `mark`, with "
                   "its stability.",
                   kMaxMarks),
       [](const YamlNode& value, StudyDraft& draft) { draft.read_marks(value); }, false, true},
      {"sections", "`{name: values, ...}`",
       schema::names_with(schema::values(), 0, kMaxSectionAxes), none,
       "The values at which to take sections: a number, a list, or a [range](#numbers-and-ranges): "
       "`{from, to, count}`, `{from, to, step}` or `{from, to, count, spacing: log}`. Several "
       "names make a grid, whose last name runs fastest.",
       [](const YamlNode& value, StudyDraft& draft) { draft.read_sections(value); }, true},
      {"loci", "`{name: [low, high]}`", window, none,
       "Follow the special points in this second parameter, for each combination of the other "
       "section parameters. This also finds isolas.",
       [](const YamlNode& value, StudyDraft& draft) {
         draft.study.loci = draft.read_window(value, draft.names.loci);
       },
       true},
      {"cusp_loci", "`{name: [low, high]}`", window, none,
       "Follow the cusps in this third parameter. Needs `loci` and a finite `log10_p`.",
       read_cusp_loci, true},
      {"robustness", "`{tolerance: number}`",
       schema::keys({{"tolerance", schema::number(kFinestVerdict, kCoarsestVerdict)}}), none,
       fmt::format("Follow each fold in `log10_p`, and say whether the smoothing made it. A fold "
                   "has settled within `tolerance` of its limit ({} to {}, default {}). Needs a "
                   "model with switches and a finite `log10_p` that is not under `vary`.",
                   kFinestVerdict, kCoarsestVerdict, study::Robustness{}.tolerance),
       read_robustness},
      {"outputs", "`{name: expression, ...}`", schema::names_with(schema::text()), none,
       "More [quantities of each orbit](outputs.md) than its `amplitude`, such as `rms(x)`.",
       read_outputs, false, true, true},
      {"peaks", "`amplitude`, or an output's name", schema::text(), none,
       "List its [maxima](outputs.md#peaks) along each branch. `loci` follows them too.",
       read_peaks, false, true, true},
      {"columns", "`{name: column, ...}`", schema::names_with(schema::text()), none,
       "For `compare` and `fit`: the column of the [measurements](experiment.md) that holds each "
       "parameter or output.",
       [](const YamlNode& value, StudyDraft& draft) {
         for (const YamlNode& entry : value.entries()) static_cast<void>(entry.text());
         draft.names.columns = value;
       },
       false, true, true}};
}

/// Which orbits to look for, and how closely.
std::vector<StudyKey> search_keys() {
  const std::string none(kNone);
  return {
      {"start", "`{state: value, ...}`", schema::names_with(schema::number()), none,
       "The state at t = 0 from which to look for the first orbit. States left out are 0.",
       read_start},
      count_key("switch_depth", &Study::switch_depth, 0, 8,
                "How many times over to follow the branches born at branch points and period "
                "doublings."),
      {"attractors", "`none`, `quick` or `thorough`",
       schema::one_of_words({study::kSearchLevelNames.begin(), study::kSearchLevelNames.end()}),
       std::string(study::kSearchLevelNames.at(std::size_t(Study{}.attractors))),
       "How hard to [search for stable motions](attractors.md) by time integration.",
       [](const YamlNode& value, StudyDraft& draft) {
         draft.study.attractors = study::SearchLevel(
             value.choice({study::kSearchLevelNames.begin(), study::kSearchLevelNames.end()}));
       },
       false, true},
      {"period_multiple", fmt::format("whole, 1 to {}, or `all`", study::kMostPeriodMultiple),
       schema::either(
           {schema::whole(1, study::kMostPeriodMultiple), schema::one_of_words({"all"})}),
       std::to_string(Study{}.period_multiple),
       fmt::format("Look for responses that repeat after this many forcing periods. `all` traces "
                   "every periodic attractor found, of up to {} periods.",
                   study::kAttractors.most_periods),
       read_period_multiple},
      {"basins", "`{state: range, state: range}`", plane_schema(), none,
       fmt::format(
           "Compute the [basins of attraction](attractors.md#basins) in this plane, at each "
           "value under `at` in each section. A range is `[low, high]`, with {} values, or "
           "`{{from: a, to: b, count: n}}` with up to {}.",
           kUsualCells, study::kMostCellsOnAxis),
       read_basins, false, true},
      number_key("tolerance", &Study::tolerance, 1e-12, 1e-3,
                 "The accuracy of orbits and special points. The mesh follows from it."),
      number_key(
          "step_scale", &Study::step_scale, 1e-3, 10,
          "Multiplies the limits on the continuation step. Below 1, curves have more points."),
      count_key("max_steps", &Study::max_steps, 1, 1'000'000,
                "A curve ends early after this many steps in one direction."),
      {"orbits", "`special` or `all`", schema::one_of_words({"special", "all"}),
       Study{}.all_orbits ? "all" : "special", "The points whose orbits the result keeps.",
       [](const YamlNode& value, StudyDraft& draft) {
         draft.study.all_orbits = value.choice({"special", "all"}) == 1;
       }}};
}

}  // namespace

const std::vector<StudyKey>& study_keys() {
  static const std::vector<StudyKey> keys = [] {
    std::vector<StudyKey> all = subject_keys();
    std::ranges::move(search_keys(), std::back_inserter(all));
    return all;
  }();
  return keys;
}

std::vector<std::string> study_key_names() {
  std::vector<std::string> names;
  for (const StudyKey& key : study_keys()) names.push_back(key.name);
  return names;
}

}  // namespace graze::config
