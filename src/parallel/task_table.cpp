#include "parallel/task_table.hpp"

#include <algorithm>

namespace graze::parallel {

void TaskTable::recall(const RecordHead& head, const Location& record) {
  auto& known = recalled_[head.key];
  if (head.version > known.first) known = {head.version, record};
}

std::optional<Job> TaskTable::next(int series) {
  std::optional<study::Task> task = planner_.next();
  if (!task) return std::nullopt;
  const auto known = recalled_.extract(key_of(*task));
  bool inputs_of_format_1 = true;
  ComputeJob job{std::move(*task), {}, series};
  for (const study::TaskId& input : study::inputs_of(job.task)) {
    job.inputs.emplace_back(input, entry(input).location);
    inputs_of_format_1 = inputs_of_format_1 && entry(input).version == 1;
  }
  if (known) return RecallJob{known.mapped().second, std::move(job), inputs_of_format_1};
  return job;
}

void TaskTable::finish(Receipt receipt) {
  standing_.bytes += receipt.bytes;
  standing_.seconds += receipt.seconds;
  for (const results::Tally& tally : receipt.tallies) standing_.rows += tally.rows;
  note_troubles(receipt);
  double& longest = longest_of_round_[{receipt.id.study, receipt.id.group, receipt.id.round, 0}];
  longest = std::max(longest, receipt.seconds);

  finished_[receipt.id] = {receipt.location, receipt.version, std::move(receipt.tallies)};
  planner_.finish(receipt.id, std::move(receipt.digest));
}

void TaskTable::note_troubles(const Receipt& receipt) {
  constexpr std::size_t kMostTroubles = 5;
  for (const std::string& trouble : receipt.troubles) {
    if (++standing_.troubled > std::int64_t{kMostTroubles}) continue;
    standing_.troubles.push_back(studies_[receipt.id.study].name + ", " + trouble);
  }
}

Standing TaskTable::standing() const {
  Standing standing = standing_;
  standing.progress = planner_.progress();
  return standing;
}

double TaskTable::longest_chain() const {
  std::map<std::pair<int, int>, double> chains;
  double longest = 0;
  for (const auto& [round, seconds] : longest_of_round_) {
    longest = std::max(longest, chains[{round.study, round.group}] += seconds);
  }
  return longest;
}

}  // namespace graze::parallel
