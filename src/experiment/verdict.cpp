#include "experiment/verdict.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "experiment/matching/matcher.hpp"

namespace graze::experiment {
namespace {

constexpr std::size_t kMostLines = 40;
constexpr double kFarShare = 0.05;  // Of the data's span.
constexpr std::size_t kRowsForATrend = 20;
constexpr double kTrend = 2;  // The distances over their scatter.
constexpr double kSlightTrend = 1e-3;

/// How far a fold may miss a row of this sweep, given that it may do so by `step` without noise.
double allowance(const DataSet& data, const Sweep& sweep, double step) {
  return std::abs(step) + 3 * sweep.noise * data.space.varied_unit;
}

std::string describe_jump(const DataSet& data, const Jump& jump, const Ending& ending) {
  const Measurement& before = data.points[jump.before];
  std::string text = fmt::format("  {} {} from {:.6g} to {:.6g}", data.quantities().varied,
                                 data.points[jump.after].varied > before.varied ? "up" : "down",
                                 before.varied, data.points[jump.after].varied);
  for (std::size_t k = 0; k < before.settings.size(); ++k)
    text += fmt::format(", {} {:.4g}", data.quantities().settings[k].name, before.settings[k]);
  text += fmt::format(" ({}): ", data.lines_of({jump.before, jump.after}));
  if (!ending.kind) return text + "the model has NO FOLD there\n";
  std::string kind(name(*ending.kind));
  std::ranges::replace(kind, '_', ' ');
  constexpr std::array kWords = {"between the rows", "near them", "which CONTRADICTS the jump"};
  return text + fmt::format("{} at {:.6g}, {}\n", kind, ending.varied,
                            kWords.at(std::size_t(agreement_of(data, jump, ending))));
}

/// A line for each run of rows that lie where the model's branch has already ended. One row alone
/// may be an outlier, and the rows before a jump are that jump's concern.
std::vector<std::string> overruns(const DataSet& data, const Matching& matching) {
  std::vector<std::string> lines;
  const auto beyond = [&](int i) { return data.points[i].varied - matching.points[i].passed_fold; };
  for (const Sweep& sweep : data.sweeps.sweeps) {
    for (int first = sweep.first, last = first; first <= sweep.last; first = ++last) {
      while (last < sweep.last && beyond(last) * beyond(last + 1) > 0) ++last;
      if (last == first || std::ranges::count(data.sweeps.jumps, last, &Jump::before) > 0) continue;
      const int far = std::abs(beyond(last)) > std::abs(beyond(first)) ? last : first;
      const double step = (data.points[last].varied - data.points[first].varied) / (last - first);
      if (std::abs(beyond(far)) <= allowance(data, sweep, step / 2)) continue;
      lines.push_back(
          fmt::format("A sweep is at {} = {:.6g} ({}), BEYOND the model's fold at {:.6g}, where "
                      "the nearest stable branch ends.\n",
                      data.quantities().varied, data.points[far].varied, data.lines_of({far}),
                      matching.points[far].passed_fold));
    }
  }
  return lines;
}

}  // namespace

std::string_view name(Agreement agreement) {
  constexpr std::array kNames = {"between", "near", "contradicts"};
  return kNames.at(std::size_t(agreement));
}

Agreement agreement_of(const DataSet& data, const Jump& jump, const Ending& ending) {
  const auto [low, high] =
      std::minmax(data.points[jump.before].varied, data.points[jump.after].varied);
  const double miss = std::abs(ending.varied - std::clamp(ending.varied, low, high));
  if (miss == 0) return Agreement::between;
  const double before = data.points[jump.before].varied;
  const bool is_short = (ending.varied - before) * (data.points[jump.after].varied - before) < 0;
  const double step = (high - low) / (jump.after - jump.before) / (is_short ? 2 : 1);
  return miss <= allowance(data, data.sweeps.sweeps[jump.sweep], step) ? Agreement::near
                                                                       : Agreement::contradicts;
}

Verdict judge_sweeps(const DataSet& data, const Matching& matching) {
  const std::vector<Jump>& jumps = data.sweeps.jumps;
  std::vector<std::string> lines;
  int contradictions = 0;
  for (std::size_t k = 0; k < jumps.size(); ++k) {
    const bool wrong = agreement_of(data, jumps[k], matching.endings[k]) == Agreement::contradicts;
    contradictions += static_cast<int>(wrong);
    if (wrong || jumps.size() <= kMostLines)
      lines.push_back(describe_jump(data, jumps[k], matching.endings[k]));
  }
  for (std::string& line : overruns(data, matching)) {
    lines.push_back(std::move(line));
    ++contradictions;
  }
  Verdict verdict{"", contradictions > 0};
  if (!jumps.empty()) {
    verdict.text = fmt::format(
        "The sweeps have {} jump{}, if the rows are in the order of time. Where the model's branch "
        "ends:\n",
        jumps.size(), jumps.size() > 1 ? "s" : "");
  }
  if (lines.size() > kMostLines) {
    lines.resize(kMostLines);
    lines.emplace_back("  ...\n");
  }
  for (const std::string& line : lines) verdict.text += line;
  if (verdict.contradicted) {
    verdict.text +=
        "The model's folds contradict the sweeps. Check the model and its parameters. If the rows "
        "are no slow sweeps in the order of "
        "the file, use --no-jumps.\n";
  }
  return verdict;
}

Verdict judge_distances(const DataSet& data, const Matching& matching) {
  double limit = kFarShare;
  for (const Sweep& sweep : data.sweeps.sweeps) limit = std::max(limit, 3 * sweep.noise);
  if (!(median_distance(matching) > limit)) return {};
  return {
      "The model DOES NOT FOLLOW the points. Check their units, the sign of a phase, and the "
      "parameters. Side branches need `switch_depth`, and subharmonics `period_multiple`.\n",
      true};
}

Verdict judge_scatter(const DataSet& data, const Matching& matching) {
  // For independent errors, a difference of two distances over sqrt(2) is distributed like one.
  std::vector<double> sizes;
  std::vector<double> changes;
  for (const Sweep& sweep : data.sweeps.sweeps) {
    for (int i = sweep.first; i < sweep.last; ++i) {
      const double change = matching.points[i + 1].distance - matching.points[i].distance;
      if (std::isnan(change)) continue;
      sizes.push_back(std::abs(matching.points[i].distance));
      changes.push_back(std::abs(change) / std::numbers::sqrt2);
    }
  }
  if (sizes.size() < kRowsForATrend) return {};
  const double size = median(sizes);
  const double scatter = median(changes);
  if (size < std::max(kTrend * scatter, kSlightTrend)) return {};
  return {
      fmt::format("The distances are systematic: from row to row they scatter by only {:.2g}. So "
                  "the model lacks something, and the standard errors are too small.\n",
                  scatter)};
}

Verdict judge_model(const study::Study& study, const DataSet& data, const Matching& matching,
                    const std::vector<double>& parameters) {
  const auto unmatched = std::ranges::find(matching.points, Branch::unmatched, &Match::branch);
  const Measurement& row =
      unmatched != matching.points.end()
          ? data.points[unmatched - matching.points.begin()]
          : *std::ranges::max_element(data.points, {},
                                      [](const Measurement& point) { return point.responses[0]; });
  const std::vector<std::string> doubts =
      SectionTracer(study, data).doubts(data.apparatus->with_settings(parameters, row.settings));
  if (doubts.empty()) return {};
  return {
      fmt::format("The fitted model's response is IN DOUBT:\n  {}\n", fmt::join(doubts, "\n  ")),
      true};
}

Verdict judge_unmatched(const DataSet& data, const Matching& matching) {
  std::vector<int> unmatched;
  for (int i = 0; i < std::ssize(matching.points); ++i) {
    if (matching.points[i].branch == Branch::unmatched) unmatched.push_back(i);
  }
  return {data.about_points(unmatched,
                            "could not be matched: the response at their parameters ends early. A "
                            "section there shows why."),
          !unmatched.empty()};
}

}  // namespace graze::experiment
