#include "study/planning/search_account.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "formats/wording.hpp"
#include "simulation/controls.hpp"
#include "study/controls.hpp"

namespace graze::study {
namespace {

using simulation::MotionKind;

constexpr std::size_t kMostMotions = 10;
constexpr std::size_t kMostGaps = 5;

const std::string& varied_name(const Study& study) {
  return study.model->parameters[study.vary.parameter].name;
}

std::string in_section(const Study& study, std::int64_t section) {
  return study.section_count() > 1 ? fmt::format(" in section {}", section) : "";
}

std::string percent(double share) {
  return share < 0.01 ? "under 1 %" : fmt::format("{:.0f} %", 100 * share);
}

}  // namespace

std::string SearchAccount::Sort::name() const {
  if (kind == MotionKind::unbounded) return key == TracingKey::angles ? "rotating" : "unbounded";
  const std::string regular =
      kind != MotionKind::periodic ? std::string(simulation::name(kind))
      : periods < 0 ? fmt::format("of more than {} periods", simulation::kSettling.longest_period)
                    : "of " + formats::counted(periods, "period");
  return turning ? "turning and " + regular : regular;
}

std::string SearchAccount::Sort::advice(const Study& study) const {
  switch (key) {
    case TracingKey::switch_depth:
      return fmt::format(
          " It lies on a side branch: `period_multiple: all` or a `switch_depth` "
          "above {} traces it.",
          study.switch_depth);
    case TracingKey::period_multiple:
      return fmt::format(" `period_multiple: {}` traces it.",
                         periods <= kAttractors.most_periods ? "all" : std::to_string(periods));
    case TracingKey::angles:
      return " Name the turning state under the model's `angles` to have it traced.";
    case TracingKey::chatter:
      return " It chatters on a wall, and so is on no branch.";
    default:
      if (promised) return " It could not be traced.";
      if (periods > kMostPeriodMultiple) return " That is too long to be traced.";
      return periods > 0 ? " It is one of a family of orbits, and so on no branch." : "";
  }
}

std::string SearchAccount::SearchedGap::in_words() const {
  std::set<int> periods;
  std::vector<std::string> names;
  for (const Sort& sort : motions) {
    if (sort.periods > 0 && !sort.turning) {
      periods.insert(sort.periods);
    } else if (std::ranges::count(names, sort.name()) == 0) {
      names.push_back(sort.name());
    }
  }
  if (!periods.empty()) {
    const std::string last = formats::counted(periods.extract(*periods.rbegin()).value(), "period");
    names.insert(names.begin(), periods.empty()
                                    ? "of " + last
                                    : fmt::format("of {} and {}", fmt::join(periods, ", "), last));
  }
  if (names.empty()) return "No start there was followed to its end";
  return fmt::format("Motions found there: {}", fmt::join(names, "; "));
}

void SearchAccount::add(const Sort& sort, const Sightings& more) {
  const auto [entry, is_new] = off_curves_.try_emplace(sort, more);
  if (is_new) return;
  Sightings& known = entry->second;
  const Sightings& largest = more.amplitude > known.amplitude ? more : known;
  known = {largest.amplitude,
           largest.value,
           largest.section,
           std::min(known.low, more.low),
           std::max(known.high, more.high),
           std::max(known.share, more.share),
           known.places + more.places};
}

void SearchAccount::keep_widest_gaps() {
  std::ranges::stable_sort(gaps_, {}, [](const Gap& gap) { return gap.low - gap.high; });
  if (gaps_.size() > kMostGaps) gaps_.resize(kMostGaps);
}

void SearchAccount::add_searched(const Study& study, std::int64_t section,
                                 const SearchReport& report, const std::vector<bool>& on_curve,
                                 const std::vector<Gap>& gaps) {
  ++sections_;
  places_ += report.places;
  starts_ += report.starts;
  unsettled_ += report.unsettled;
  lawless_ += report.lawless;
  gap_count_ += std::ssize(gaps);
  for (const Gap& gap : gaps) gaps_.push_back({gap, section, {}});
  std::set<std::pair<Sort, double>> first_here;
  for (std::size_t k = 0; k < on_curve.size(); ++k) {
    if (on_curve[k]) continue;
    const Attractor& row = report.attractors[k];
    const double value = row.parameters[study.vary.parameter];
    const Sort sort{row.kind, row.periods, std::ranges::any_of(row.turns, std::identity()), row.key,
                    row.promised};
    add(sort,
        {row.kind == MotionKind::unbounded ? model::kInfinity : row.outputs[orbit::kAmplitude],
         value, section, value, value, row.share, first_here.insert({sort, value}).second ? 1 : 0});
    for (SearchedGap& gap : std::span(gaps_).last(gaps.size())) {
      if (value >= gap.low && value <= gap.high) gap.motions.insert(sort);
    }
  }
  keep_widest_gaps();
}

void SearchAccount::add(const SearchAccount& later) {
  sections_ += later.sections_;
  places_ += later.places_;
  starts_ += later.starts_;
  unsettled_ += later.unsettled_;
  lawless_ += later.lawless_;
  gap_count_ += later.gap_count_;
  unsearched_with_gaps_ += later.unsearched_with_gaps_;
  for (const auto& [sort, sightings] : later.off_curves_) add(sort, sightings);
  gaps_.insert(gaps_.end(), later.gaps_.begin(), later.gaps_.end());
  keep_widest_gaps();
}

std::string SearchAccount::scope(const Study& study) const {
  const std::int64_t all = study.section_count();
  const std::string sections = all == 1 ? ""
                               : sections_ == all
                                   ? fmt::format(", in each of the {} sections", all)
                                   : fmt::format(", in {} of the {} sections", sections_, all);
  return fmt::format("Time integration from {} at {} of {}{} (`attractors: {}`{})",
                     formats::counted(starts_, "scattered state"),
                     formats::counted(places_, "value"), varied_name(study), sections,
                     kSearchLevelNames.at(std::size_t(study.attractors)),
                     study.all_periods ? ", `period_multiple: all`" : "");
}

void SearchAccount::list_motions(const Study& study, std::vector<Note>& notes) const {
  std::vector<std::pair<Sort, Sightings>> all(off_curves_.begin(), off_curves_.end());
  std::ranges::stable_sort(all, {}, [](const auto& item) { return -item.second.amplitude; });
  const std::string& name = varied_name(study);
  for (const auto& [sort, seen] : std::span(all).first(std::min(all.size(), kMostMotions))) {
    std::string text = sort.name();
    text[0] = static_cast<char>(std::toupper(text[0]));
    if (sort.kind != MotionKind::unbounded) {
      text += fmt::format(", with amplitude {:.4g} at {} = {:.5g}{}", seen.amplitude, name,
                          seen.value, in_section(study, seen.section));
    }
    text += seen.low == seen.high
                ? fmt::format(". Seen at {} = {:.5g} only", name, seen.low)
                : fmt::format(". Seen at {} from {} = {:.5g} to {:.5g}",
                              formats::counted(seen.places, "place"), name, seen.low, seen.high);
    text += seen.share > 0 ? fmt::format(", from {}{} of the starts.",
                                         seen.low == seen.high ? "" : "up to ", percent(seen.share))
                           : ", from few starts.";
    notes.push_back({0, true, text + sort.advice(study)});
  }
  if (all.size() > kMostMotions) {
    notes.push_back(
        {0, true,
         fmt::format("The table attractors has {}.",
                     formats::counted(std::ssize(all) - kMostMotions, "smaller kind"))});
  }
}

void SearchAccount::list_gaps(const Study& study, std::vector<Note>& notes) const {
  std::vector<SearchedGap> in_order = gaps_;
  std::ranges::sort(in_order, {},
                    [](const SearchedGap& gap) { return std::pair(gap.section, gap.low); });
  for (const SearchedGap& gap : in_order) {
    notes.push_back({0, true,
                     fmt::format("From {} = {:.6g} to {:.6g}{}. {}.", varied_name(study), gap.low,
                                 gap.high, in_section(study, gap.section), gap.in_words())});
  }
  if (gap_count_ > std::ssize(gaps_)) {
    notes.push_back({0, true,
                     fmt::format("Also in {}.", formats::counted(gap_count_ - std::ssize(gaps_),
                                                                 "narrower range"))});
  }
  if (unsearched_with_gaps_ > 0) {
    notes.push_back({0, true,
                     fmt::format("In parts of {} that the search left out.",
                                 formats::counted(unsearched_with_gaps_, "section"))});
  }
}

std::vector<Note> SearchAccount::notes(const Study& study, int index) const {
  std::vector<Note> notes;
  const auto say = [&](std::string text) { notes.push_back({0, false, std::move(text)}); };
  const auto share = [&](std::int64_t count) {
    return static_cast<double>(count) / static_cast<double>(starts_);
  };
  if (sections_ == 0) {
    say("Stable motions off the curves were not searched for.");
  } else {
    const bool settled = 2 * (unsettled_ + lawless_) < starts_;
    say(scope(study) + (off_curves_.empty()
                            ? (settled ? " found no stable motion off the curves."
                                       : " found nothing off the curves, but too few starts "
                                         "settled for that to say much.")
                            : " found these motions off the curves, the largest first:"));
    list_motions(study, notes);
  }
  if (unsettled_ > 0) {
    say(fmt::format("Of the starts, {} had not settled when the search ended.{}",
                    percent(share(unsettled_)),
                    study.attractors == SearchLevel::quick && share(unsettled_) > 0.1
                        ? " `attractors: thorough` follows them for longer."
                        : ""));
  }
  if (lawless_ > 0) {
    say(
        fmt::format("Of the starts, {} came to a state from which the law gives no unique motion, "
                    "and could not be followed. `graze simulate` names the cause.",
                    percent(share(lawless_))));
  }
  if (gap_count_ + unsearched_with_gaps_ > 0) say("No listed orbit is stable here:");
  list_gaps(study, notes);
  for (Note& note : notes) note.study = index;
  return notes;
}

}  // namespace graze::study
