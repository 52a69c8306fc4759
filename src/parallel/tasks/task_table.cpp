#include "parallel/tasks/task_table.hpp"

#include <algorithm>

#include "parallel/ranks/clock.hpp"
#include "study/planning/layout.hpp"

namespace graze::parallel {

namespace {

study::TaskId first_task_of(int study, int group) { return {study, group, 0, 0}; }

}  // namespace

TaskTable::TaskTable(std::span<const study::Study> studies, int workers)
    : studies_(studies), planner_(studies), sharing_({static_cast<int>(studies.size()), workers}) {}

TaskTable::TaskTable(std::span<const study::Study> studies, const GroupJob& job)
    : studies_(studies), planner_(studies, job.group) {
  for (const auto& [head, record] : job.records) recall(head, record);
}

void TaskTable::recall(const RecordHead& head, const Location& record) {
  auto& known = recalled_[head.key];
  if (head.version > known.first) known = {head.version, record};
}

std::optional<Job> TaskTable::next(int series) {
  if (!sharing_) return next_task(series);
  const std::optional<study::GroupId> group = planner_.next_to_open();
  if (group &&
      sharing_->gives_whole(group->first, listed_groups(studies_[group->first]) - group->second))
    return give_away(series);
  const Stopwatch planning;
  std::optional<Job> job = next_task(series);
  if (group) sharing_->count(group->first, 0, planning.seconds());
  return job;
}

std::optional<Job> TaskTable::next_task(int series) {
  std::optional<study::Task> task = planner_.next();
  if (!task) return std::nullopt;
  decltype(recalled_)::node_type known;
  if (!recalled_.empty()) known = recalled_.extract(key_of(*task));
  bool inputs_of_format_1 = true;
  ComputeJob job{std::move(*task), {}, series};
  for (const study::TaskId& input : study::inputs_of(job.task)) {
    const Entry& entry = finished_.at(input);
    job.inputs.emplace_back(input, entry.location);
    inputs_of_format_1 = inputs_of_format_1 && entry.version == 1;
  }
  if (known) return RecallJob{known.mapped().second, std::move(job), inputs_of_format_1};
  return job;
}

GroupJob TaskTable::give_away(int series) {
  GroupJob job{planner_.give_away(), {}, series};
  if (recalled_.empty()) return job;
  const int study = job.group.first;
  for (const int group : groups_opened_with(studies_[study], job.group.second)) {
    const auto first = recalled_.lower_bound({first_task_of(study, group)});
    const auto end = recalled_.lower_bound({first_task_of(study, group + 1)});
    for (auto known = first; known != end; ++known)
      job.records.emplace_back(RecordHead{known->first, 0, known->second.first},
                               known->second.second);
    recalled_.erase(first, end);
  }
  return job;
}

void TaskTable::finish(Receipt receipt) {
  const Stopwatch planning;
  const study::TaskId id = receipt.id;
  standing_.bytes += receipt.bytes;
  standing_.seconds += receipt.seconds;
  standing_.tasks_computed += receipt.computed ? 1 : 0;
  standing_.seconds_computed += receipt.computed ? receipt.seconds : 0;
  for (const results::Tally& tally : receipt.tallies) standing_.rows += tally.rows;
  for (const std::string& trouble : receipt.troubles)
    standing_.add_trouble(studies_[id.study].name + ", " + trouble);
  double& longest = longest_of_round_[{id.study, id.group}][id.round];
  longest = std::max(longest, receipt.seconds);

  finished_[id] = {receipt.location, receipt.version, std::move(receipt.tallies)};
  planner_.finish(id, std::move(receipt.digest));
  for (study::CompleteGroup& group : planner_.take_complete()) complete(std::move(group));
  if (sharing_) sharing_->count(id.study, receipt.seconds, planning.seconds());
}

void TaskTable::finish(GroupReport report) {
  standing_ += report.standing;
  std::ranges::move(report.groups, std::back_inserter(complete_));
}

void TaskTable::complete(study::CompleteGroup group) {
  ListedGroup listed{{}, list(group.outline), {}};
  for (const study::RegisteredCurve& locus : group.cusp_loci)
    listed.cusp_listings.push_back(list({{{locus.task, locus.finding}}, {}, {}}).at(0));
  group.outline.entries = {};

  const auto [study, index] = group.id;
  const auto end = finished_.lower_bound(first_task_of(study, index + 1));
  for (auto task = finished_.lower_bound(first_task_of(study, index)); task != end; ++task)
    task->second.tallies = std::vector<results::Tally>();
  double chain = 0;
  for (const auto& [round, seconds] : longest_of_round_[group.id]) chain += seconds;
  standing_.longest_chain = std::max(standing_.longest_chain, chain);
  longest_of_round_.erase(group.id);

  listed.group = std::move(group);
  complete_.push_back(std::move(listed));
}

std::vector<Listing> TaskTable::list(const study::Outline& outline) const {
  constexpr std::int64_t kRowsInListing = 1 << 14;  // About a megabyte.
  const auto tally_of = [&](const study::Outline::Entry& entry) -> const results::Tally& {
    return finished_.at(entry.task).tallies.at(entry.finding);
  };
  const auto curves =
      outline.curve_rows([&](const auto& entry) { return tally_of(entry).rows.curves; });
  std::vector<Listing> listings;
  std::int64_t first_curve = 0;
  for (std::size_t k = 0; k < curves.size();) {
    Listing& listing = listings.emplace_back();
    std::vector<Piece> pieces;
    for (; k < curves.size() && listing.tally.rows.total() < kRowsInListing; ++k) {
      const study::Outline::Entry& entry = outline.entries[k];
      Piece& piece = pieces.emplace_back(
          Piece{entry.task.study, finished_.at(entry.task).location, entry.finding, entry.omitted});
      for (const std::int64_t row : curves[k])
        piece.curves.push_back(row < 0 ? std::nullopt : std::optional(row - first_curve));
      listing.tally += {tally_of(entry).rows_without(entry.omitted), tally_of(entry).messages};
    }
    listing.pieces = encode(pieces);
    first_curve += listing.tally.rows.curves;
  }
  return listings;
}

GroupReport TaskTable::take_report() {
  std::ranges::sort(complete_, {}, [](const ListedGroup& listed) { return listed.group.id; });
  return {standing(), std::exchange(complete_, {})};
}

Standing TaskTable::standing() const {
  Standing standing = standing_;
  standing.progress += planner_.progress();
  return standing;
}

}  // namespace graze::parallel
