#include "results/result_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

#include "continuation/controls.hpp"
#include "formats/wording.hpp"
#include "results/result_reader.hpp"
#include "study/finding.hpp"

namespace graze::results {

using continuation::EndReason;
using continuation::PointKind;
using study::Fate;

namespace {

constexpr std::size_t kMostListed = 8;

class StudySummary {
 public:
  StudySummary(const ResultReader& result, int study)
      : result_(result),
        study_(study),
        curves_(result.rows_of_study("curves", study)),
        special_(result.rows_of_study("special", study)) {}

  void append_to(ResultSummary& summary) {
    text_ =
        fmt::format("{}: {}{}\n", result_.texts("studies/name", {study_, 1})[0],
                    formats::counted(result_.rows_of_study("sections", study_).count, "section"),
                    count_kinds("curves/kind", curves_));
    const std::string special = count_kinds("special/kind", special_);
    say(special.empty() ? "No special points." : "Special points:" + special.substr(1) + ".");
    describe_closed_branches();
    describe_robustness();
    describe_unfollowed();
    const bool searched = describe_motions();
    if (setting("loci") == -1) {
      say(searched ? "Isolas with no stable part are searched for only when `loci` is given."
                   : "Isolas are searched for only when `loci` is given.");
    }
    const bool early = describe_early_ends();
    const bool doubts = describe_doubts();
    summary.text += text_;
    summary.doubtful = summary.doubtful || early || doubts;
  }

 private:
  void say(const std::string& line) { text_ += "  " + line + "\n"; }

  /// The first few `items`, of `total`.
  void list(const std::vector<std::string>& items, std::size_t total, std::string_view table) {
    for (std::size_t k = 0; k < std::min(items.size(), kMostListed); ++k) say("  " + items[k]);
    if (total > kMostListed) say(fmt::format("  and {} more in {}", total - kMostListed, table));
  }

  [[nodiscard]] std::int64_t setting(const std::string& name) const {
    return result_.integers("studies/" + name, {study_, 1})[0];
  }

  /// Such as ", 4 folds, 1 cusp".
  [[nodiscard]] std::string count_kinds(const std::string& column, RowRange rows) const {
    const std::vector<std::string> names = result_.meanings(column);
    std::vector<std::int64_t> counts(names.size());
    for (const std::int64_t kind : result_.integers(column, rows)) ++result_.at(counts, kind);
    std::string text;
    for (std::size_t kind = 0; kind < names.size(); ++kind) {
      const bool adjective = names[kind] == "torus" || names[kind] == "grazing" ||
                             names[kind] == "sticking" || names[kind] == "transcritical";
      if (counts[kind] == 0) continue;
      text += ", " + formats::counted(counts[kind], names[kind] + (adjective ? " point" : ""));
    }
    return text;
  }

  void describe_closed_branches() {
    const auto closed = result_.integers("curves/closed", curves_);
    const auto section = result_.integers("curves/section", curves_);
    std::int64_t count = 0;
    for (std::size_t k = 0; k < closed.size(); ++k) {
      if (closed[k] != 0 && section[k] != study::kNoSection) ++count;
    }
    if (count > 0) say(fmt::format("Closed branches: {}.", count));
  }

  void describe_robustness() {
    const double tolerance = result_.reals("studies/robustness_tolerance", {study_, 1})[0];
    if (std::isnan(tolerance)) return;
    const RowRange rows = result_.rows_of_study("robustness", study_);
    const auto fates = result_.integers("robustness/verdict", rows);
    const auto settled = result_.reals("robustness/settled_log10_p", rows);
    const auto count = [&](Fate fate) { return std::ranges::count(fates, int(fate)); };
    say(fmt::format("Robustness of {}: {} induced, {} robust, {} grazing, {} undecided.",
                    formats::counted(rows.count, "fold"), count(Fate::induced), count(Fate::robust),
                    count(Fate::grazing), count(Fate::undecided)));

    std::vector<double> cusps;
    double safe = -std::numeric_limits<double>::infinity();
    for (std::size_t k = 0; k < fates.size(); ++k) {
      if (fates[k] == int(Fate::induced)) cusps.push_back(settled[k]);
      safe = std::fmax(safe, settled[k]);
    }
    if (!cusps.empty())
      say("The induced folds come from the smoothing, and vanish " + where(cusps));
    if (count(Fate::undecided) > 0) {
      say("No safe p can be given while folds are undecided; the table robustness says why.");
    } else if (std::isfinite(safe)) {
      say(fmt::format(
          "Beyond p = {:.5g} (log10_p = {:.4f}) no induced fold remains, and all others "
          "are within {} of their limits.",
          std::pow(10.0, safe), safe, tolerance));
    }
  }

  static std::string where(const std::vector<double>& cusps) {
    const auto [low, high] = std::ranges::minmax(cusps);
    const std::string first = fmt::format("{:.4f}", low);
    const std::string last = fmt::format("{:.4f}", high);
    if (first == last) return fmt::format("in a cusp at log10_p = {}.", first);
    return fmt::format("in cusps between log10_p = {} and {}.", first, last);
  }

  // Returns whether they were searched for.
  bool describe_motions() {
    if (!result_.has("notes")) return false;
    const RowRange rows = result_.rows_of_study("notes", study_);
    const auto items = result_.integers("notes/item", rows);
    const auto texts = result_.texts("notes/text", rows);
    for (std::size_t k = 0; k < texts.size(); ++k) say((items[k] != 0 ? "  " : "") + texts[k]);
    if (const std::int64_t maps = result_.rows_of_study("basins", study_).count; maps > 0)
      say(fmt::format("Basins of attraction: {}.", formats::counted(maps, "map")));
    return result_.rows_of_study("attractors", study_).count > 0;
  }

  // The section and the varied parameter, wherever a branch ends on another.
  [[nodiscard]] std::set<std::pair<std::int64_t, double>> junctions() const {
    std::set<std::pair<std::int64_t, double>> found;
    const auto sections = result_.integers("curves/section", curves_);
    const auto firsts = result_.integers("curves/first_point", curves_);
    const auto counts = result_.integers("curves/points", curves_);
    for (const int end : {0, 1}) {
      const auto reasons =
          result_.integers(end == 0 ? "curves/start_reason" : "curves/end_reason", curves_);
      for (std::size_t k = 0; k < reasons.size(); ++k) {
        if (reasons[k] == int(EndReason::junction) && sections[k] != study::kNoSection)
          found.emplace(sections[k], coordinate(firsts[k] + end * (counts[k] - 1)));
      }
    }
    return found;
  }

  [[nodiscard]] double coordinate(std::int64_t row) const {
    return result_.reals("branches/coordinates", {row, 1})[0];
  }

  void describe_unfollowed() {
    const auto joined = junctions();
    const double near =
        continuation::kIdentity.same_point * (result_.reals("studies/vary_high", {study_, 1})[0] -
                                              result_.reals("studies/vary_low", {study_, 1})[0]);
    const auto firsts = result_.integers("curves/first_point", curves_);
    const auto points = result_.integers("special/point", special_);
    // A search may have found the side branch.
    const auto is_followed = [&](std::int64_t section, std::int64_t row) {
      const auto any = joined.lower_bound({section, -model::kInfinity});
      if (any == joined.end() || any->first != section) return false;
      const double value = coordinate(row);
      return joined.lower_bound({section, value - near}) !=
             joined.upper_bound({section, value + near});
    };
    const std::int64_t deepest = setting("switch_depth");
    const auto depths = result_.integers("curves/depth", curves_);
    const auto kinds = result_.integers("special/kind", special_);
    const auto curves = result_.integers("special/curve", special_);
    const auto sections = result_.integers("special/section", special_);
    for (const PointKind kind : {PointKind::branch_point, PointKind::period_doubling}) {
      std::vector<std::int64_t> where;
      for (std::size_t k = 0; k < kinds.size(); ++k) {
        if (kinds[k] != int(kind) || sections[k] == study::kNoSection) continue;
        const std::int64_t curve = curves[k] - curves_.first;
        if (result_.at(depths, curve) == deepest &&
            !is_followed(sections[k], firsts[curve] + points[k]))
          where.push_back(sections[k]);
      }
      if (where.empty()) continue;
      const auto [first, last] = std::ranges::minmax(where);
      say(fmt::format("Branches are left to follow at {} ({}); switch_depth: {} follows them.",
                      formats::counted(std::ssize(where), name(kind)),
                      first == last ? fmt::format("section {}", first)
                                    : fmt::format("sections {} to {}", first, last),
                      deepest + 1));
    }
  }

  bool describe_early_ends() {
    describe_ends([](EndReason reason) { return reason == EndReason::chatter; },
                  "{} ran into chatter:");
    return describe_ends(continuation::is_early,
                         "WARNING: {} ended early, so this diagram is incomplete:");
  }

  bool describe_ends(bool (*wanted)(EndReason), std::string_view heading) {
    const std::array<std::string, 2> ends = {"curves/start_", "curves/end_"};
    const std::array reasons = {result_.integers(ends[0] + "reason", curves_),
                                result_.integers(ends[1] + "reason", curves_)};
    std::vector<std::string> lines;
    std::size_t total = 0;
    for (std::int64_t k = 0; k < curves_.count; ++k) {
      const auto is_wanted = [&](std::size_t end) { return wanted(EndReason(reasons[end][k])); };
      const std::size_t end = is_wanted(0) ? 0 : 1;
      if (!is_wanted(end) || ++total > kMostListed) continue;
      lines.push_back(describe_end(ends[end], curves_.first + k));
    }
    if (total == 0) return false;
    say(fmt::format(fmt::runtime(heading), formats::counted(std::int64_t(total), "curve")));
    list(lines, total, "the table curves");
    return true;
  }

  [[nodiscard]] std::string describe_end(const std::string& end, std::int64_t curve) const {
    const auto cell = [&](const std::string& column) {
      return result_.integers(column, {curve, 1})[0];
    };
    const std::vector<std::string> reasons = result_.meanings(end + "reason");
    const std::int64_t section = cell("curves/section");
    const std::int64_t message = cell(end + "message");
    return fmt::format(
        "curve {} ({}), {}: {}", curve,
        section == study::kNoSection ? "a locus" : fmt::format("section {}", section),
        result_.at(reasons, cell(end + "reason")),
        message == -1 ? "" : result_.texts("messages/text", {message, 1})[0]);
  }

  bool describe_doubts() {
    const auto doubts = result_.texts("doubts/message", result_.rows_of_study("doubts", study_));
    if (doubts.empty()) return false;
    say("WARNING: this diagram may be incomplete:");
    list(doubts, doubts.size(), "the result's group doubts");
    return true;
  }

  const ResultReader& result_;
  int study_;
  RowRange curves_, special_;
  std::string text_;
};

}  // namespace

ResultSummary summarise_result(const std::filesystem::path& path) {
  const ResultReader result(path);
  ResultSummary summary;
  const std::int64_t studies = result.rows("studies").count;
  for (int study = 0; study < studies; ++study) StudySummary(result, study).append_to(summary);
  if (result.has_lost_checksums()) summary.text += fmt::format("The file {}.\n", kLostChecksums);
  return summary;
}

}  // namespace graze::results
