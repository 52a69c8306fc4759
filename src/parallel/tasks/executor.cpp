#include "parallel/tasks/executor.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include "formats/wording.hpp"
#include "parallel/checkpoint/record_log.hpp"
#include "parallel/ranks/clock.hpp"
#include "parallel/ranks/signals.hpp"
#include "parallel/ranks/world.hpp"
#include "parallel/tasks/task_table.hpp"

namespace graze::parallel {

namespace {

void list_troubles(const study::Finding& finding, std::vector<std::string>& troubles) {
  const bool on_section = finding.section != study::kNoSection;
  for (const continuation::Curve& curve : finding.curves) {
    const bool scout = !on_section && curve.kind == continuation::CurveKind::branch;
    if (scout || !curve.ended_early()) continue;
    const continuation::CurveEnd& end = curve.ends[curve.ends[0].early() ? 0 : 1];
    troubles.push_back(fmt::format(
        "{}, {}: {}", on_section ? fmt::format("section {}", finding.section) : "a locus",
        name(end.reason), end.message));
  }
}

std::string read_record(const RunContext& context, const Location& location) {
  const std::filesystem::path path = context.paths.log(location);
  auto bytes = LogReader(path, context.identity.fingerprint).read(location.offset);
  if (!bytes) throw std::runtime_error(path.string() + " was damaged during the run");
  return std::move(*bytes);
}

Receipt receipt_of(Record record, const Location& location, std::size_t bytes) {
  Receipt receipt{record.head.key.id, location, bytes, record.head.seconds, record.head.version};
  receipt.digest = std::move(record.outcome.digest);
  for (const study::Finding& finding : record.outcome.findings) {
    receipt.tallies.push_back(results::tally_of(finding));
    list_troubles(finding, receipt.troubles);
  }
  return receipt;
}

}  // namespace

/// Reads outcomes from the checkpoint for one job.
class Executor::Store : public study::OutcomeStore {
 public:
  Store(const RunContext& context, const std::function<bool()>& attend)
      : context_(context), attend_(attend) {}

  void offer(const ComputeJob& job) {
    inputs_.insert(job.inputs.begin(), job.inputs.end());
    computing_ = true;
  }
  void attend() override {
    if (must_give_up() && computing_) throw study::Abandoned();
  }
  [[nodiscard]] bool must_give_up() const { return attend_(); }
  std::shared_ptr<const study::Outcome> load(const study::TaskId& id) override {
    return load_from(inputs_.at(id));
  }

  std::shared_ptr<const study::Outcome> load_from(const Location& location) {
    constexpr std::size_t kMostCachedBytes = std::size_t{16} << 20;
    if (const auto known = cache_.find(location); known != cache_.end()) return known->second;
    if (cached_bytes_ > kMostCachedBytes) {
      cache_.clear();
      cached_bytes_ = 0;
    }
    const std::string bytes = read_record(context_, location);
    cached_bytes_ += bytes.size();
    return cache_[location] = std::make_shared<study::Outcome>(from_bytes<Record>(bytes).outcome);
  }

 private:
  const RunContext& context_;
  const std::function<bool()>& attend_;
  std::map<study::TaskId, Location> inputs_;
  std::map<Location, std::shared_ptr<const study::Outcome>> cache_;
  std::size_t cached_bytes_ = 0;
  bool computing_ = false;
};

Reply Executor::execute(const Job& job, const std::function<bool()>& attend) {
  Reply reply;
  try {
    Store store(context_, attend);
    reply = std::visit([&](const auto& kind) { return perform(kind, store); }, job);
  } catch (const std::exception& error) {
    reply.error = error.what();
  }
  reply.signalled = stop_signalled();
  return reply;
}

Reply Executor::perform(const ScanJob& job, Store& store) const {
  Reply reply;
  const std::filesystem::path path = context_.paths.log(job.log);
  const auto keep = [&](std::int64_t offset, const std::string& bytes) {
    reply.records.emplace_back(from_bytes<RecordHead>(bytes),
                               Location{job.log.series, job.log.rank, offset});
    store.attend();
  };
  const std::int64_t unsound = LogReader(path, context_.identity.fingerprint).scan(keep);
  if (unsound > 0) {
    reply.warning = fmt::format("{} of {} are damaged or cut short; what is missing is recomputed",
                                formats::size_text(double(unsound)), path.string());
  }
  return reply;
}

Reply Executor::perform(const RecallJob& job, Store& store) {
  const std::string bytes = read_record(context_, job.record);
  auto record = from_bytes<Record>(bytes);
  if (record.head.version == 1 &&
      !(job.inputs_of_format_1 && worker_.audit(job.instead.task, record.outcome)))
    return perform(job.instead, store);
  Reply reply;
  reply.receipt = receipt_of(std::move(record), job.record, bytes.size());
  return reply;
}

Reply Executor::perform(const ComputeJob& job, Store& store) {
  // The log is opened first, so that a rank which cannot see the folder says so at once.
  Location location{job.series, world_rank()};
  LogWriter log(context_.paths.log(location), context_.identity.fingerprint);

  const Stopwatch stopwatch;
  store.offer(job);
  Reply reply;
  Record record{{key_of(job.task)}, {}};
  try {
    record.outcome = worker_.run(job.task, store);
  } catch (const study::Abandoned&) {
    reply.given_up = {record.head.key, describe(job.task, context_.studies[job.task.id.study]),
                      stopwatch.seconds()};
    return reply;
  }
  record.head.seconds = stopwatch.seconds();
  location.offset = log.end();
  const std::string bytes = to_bytes(record);
  log.append(bytes);
  reply.receipt = receipt_of(std::move(record), location, bytes.size());
  reply.receipt->computed = true;
  return reply;
}

Reply Executor::perform(const GroupJob& job, Store& store) {
  TaskTable tasks(context_.studies, job);
  Reply reply;
  while (const std::optional<Job> task = tasks.next(job.series)) {
    Reply part = execute(*task, [&] { return store.must_give_up(); });
    if (!part.receipt) {
      reply = std::move(part);
      break;
    }
    tasks.finish(std::move(*part.receipt));
  }
  if (!tasks.done() && !reply.given_up && reply.error.empty())
    throw std::logic_error("the planner has stalled");
  reply.report = tasks.take_report();
  reply.report->standing.longest_chain = reply.report->standing.seconds;
  return reply;
}

Reply Executor::perform(const WriteJob& job, Store& store) {
  Reply reply;
  formats::PageWriter writer(job.file, fragments_);
  results::write_sections(job.file, writer, context_.studies, job.part, job.parts);
  results::RowCounts first = job.first;
  for (const Listing& listing : job.listings) {
    results::RowBlock block(context_.studies, context_.source.derived, first);
    for (const Piece& piece : decode<std::vector<Piece>>(listing.pieces)) {
      if (store.must_give_up()) {
        reply.given_up.emplace();
        return reply;
      }
      const auto outcome = store.load_from(piece.location);
      const study::Finding& finding = outcome->findings.at(piece.finding);
      std::vector<std::int64_t> curves;
      curves.reserve(piece.curves.size());
      for (const auto& row : piece.curves) curves.push_back(row ? first.curves + *row : -1);
      if (piece.omitted.empty() && curves.empty()) {
        block.add(piece.study, finding);
      } else {
        block.add(piece.study, with_curves(without_points(finding, piece.omitted), curves));
      }
    }
    results::write_rows(job.file, writer, block, first, listing.tally.rows);
    first += listing.tally.rows;
  }
  reply.written = writer.finish();
  return reply;
}

Reply Executor::perform(const ExchangeJob& job, Store& /*store*/) {
  std::map<int, formats::Fragments> by_owner;
  for (auto& [offset, bytes] : std::exchange(fragments_, {}))
    by_owner[job.file.owner_of(offset, world_size())][offset] = std::move(bytes);
  std::vector<std::string> outgoing(world_size());
  for (const auto& [owner, fragments] : by_owner) outgoing[owner] = encode(fragments);
  // Nothing that can fail comes before this, since the other ranks would wait for ever.
  std::vector<std::string> incoming = exchange(outgoing);

  Reply reply;
  if (std::ranges::all_of(incoming, &std::string::empty)) return reply;
  formats::PageWriter writer(job.file, reply.fragments);
  for (std::string& message : incoming) {
    if (message.empty()) continue;
    for (const auto& [offset, bytes] : decode<formats::Fragments>(std::move(message)))
      writer.write(offset, bytes);
  }
  reply.written = writer.finish();
  return reply;
}

Reply Executor::perform(const ReadBackJob& job, Store& /*store*/) {
  const formats::BinaryFile file(job.path, O_RDONLY);
  file.forget(job.blocks.bytes.first, job.blocks.bytes.end - job.blocks.bytes.first);
  Reply reply;
  reply.damaged = job.blocks.mismatches(file);
  return reply;
}

Reply Executor::perform(const RemoveJob& job, Store& /*store*/) const {
  std::error_code ignored;
  std::filesystem::remove(context_.paths.log(job.log), ignored);
  return {};
}

}  // namespace graze::parallel
