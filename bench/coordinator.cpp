// usage: graze_coordinator STUDY.yaml SCRATCH_FOLDER SECONDS RANKS...
//
// The real coordinator against simulated workers. The study, which needs `loci`, `attractors: none`
// and a first axis that is not the loci's, is computed once, and each task's reply and time are
// recorded. That axis is then repeated until each rank has SECONDS of work. Beyond the limit on a
// file's sections, the times are stretched instead. Workers answer from the record, on a simulated
// clock that advances by the time which the coordinator really takes for each message.
#include <fmt/format.h>

#include <cmath>
#include <map>
#include <queue>

#include "beam/built_in.hpp"
#include "config/study_draft.hpp"
#include "config/study_file.hpp"
#include "continuation/newton/petsc_session.hpp"
#include "parallel/assembly.hpp"
#include "parallel/ranks/clock.hpp"
#include "parallel/tasks/task_table.hpp"
#include "study/planning/layout.hpp"

namespace graze::parallel {
namespace {

// Assumed, for MPI over TCP: the coordinator's time for a message, and its time on the way.
constexpr double kMessageCost = 20e-6;
constexpr double kLatency = 200e-6;

struct Answer {
  std::string reply;
  double seconds = 0;
};

struct Recording {
  std::map<study::TaskId, Answer> tasks;
  std::vector<Answer> groups;
  double seconds = 0;

  explicit Recording(const RunContext& context) {
    const Checkpoint checkpoint(context.paths, context.identity, true);
    Executor executor(context);
    for (int group = 0; group < listed_groups(context.studies[0]); ++group) {
      TaskTable table(context.studies, GroupJob{{0, group}, {}});
      const Stopwatch whole;
      while (const std::optional<Job> job = table.next(checkpoint.series())) {
        const Stopwatch task;
        Reply reply = executor.execute(*job, [] { return false; });
        tasks[reply.receipt.value().id] = {encode(reply), task.seconds()};
        table.finish(std::move(reply.receipt.value()));
      }
      Reply reply;
      reply.report = table.take_report();
      groups.push_back({encode(reply), whole.seconds()});
      seconds += groups.back().seconds;
    }
  }
};

class Simulation {
 public:
  Simulation(const Recording& recording, std::span<const study::Study> studies, int workers,
             double stretch)
      : table(studies, workers), recording_(recording), idle_(workers), stretch_(stretch) {
    hand_out();
    while (!running_.empty()) {
      const Running done = running_.top();
      running_.pop();
      now = std::max(now, done.end);
      coordinate([&] { return accept(done); });
      ++idle_;
      hand_out();
    }
    if (!table.done()) throw std::logic_error("the planner has stalled");
  }

  TaskTable table;
  double now = 0;
  double busy = 0;
  std::int64_t whole_groups = 0;

 private:
  struct Running {
    double end = 0;
    int group = 0;
    const Answer* answer = nullptr;

    bool operator<(const Running& other) const { return end > other.end; }
  };

  template <class Action>
  void coordinate(const Action& action) {
    const Stopwatch stopwatch;
    const double seconds = (action() ? kMessageCost : 0) + stopwatch.seconds();
    now += seconds;
    busy += seconds;
  }

  bool accept(const Running& done) {
    auto reply = decode<Reply>(done.answer->reply);
    if (reply.receipt) {
      reply.receipt->id.group = done.group;
      reply.receipt->seconds *= stretch_;
      table.finish(std::move(*reply.receipt));
    } else if (reply.report) {
      reply.report->groups.at(0).group.id.second = done.group;
      table.finish(std::move(*reply.report));
      ++whole_groups;
    }
    return true;
  }

  void hand_out() {
    const int recorded = static_cast<int>(recording_.groups.size());
    for (; idle_ > 0; --idle_) {
      std::optional<Job> job;
      coordinate([&] { return (job = table.next(0)) && !encode(*job).empty(); });
      if (!job) return;
      Running started;
      if (const auto* whole = std::get_if<GroupJob>(&*job)) {
        started.group = whole->group.second;
        started.answer = &recording_.groups[started.group % recorded];
      } else {
        study::TaskId id = std::get<ComputeJob>(*job).task.id;
        started.group = std::exchange(id.group, id.group % recorded);
        started.answer = &recording_.tasks.at(id);
      }
      started.end = now + 2 * kLatency + stretch_ * started.answer->seconds;
      running_.push(started);
    }
  }

  const Recording& recording_;
  int idle_;
  double stretch_;
  std::priority_queue<Running> running_;
};

void simulate(const RunContext& context, const Recording& recording, int ranks, double seconds) {
  study::Study study = context.studies[0];
  const double wanted = std::ceil(ranks * seconds / recording.seconds);
  const std::int64_t copies =
      std::min(static_cast<std::int64_t>(wanted), config::kMaxSections / study.section_count());
  const std::vector<double> values = std::exchange(study.sections.at(0).values, {});
  for (std::int64_t copy = 0; copy < copies; ++copy)
    study.sections[0].values.insert(study.sections[0].values.end(), values.begin(), values.end());

  const double stretch = wanted / double(copies);
  Simulation run(recording, {&study, 1}, ranks - 1, stretch);
  const Stopwatch planning;
  plan_assembly({{&study, 1}, context.source, context.paths, context.identity},
                run.table.take_report().groups, ranks - 1);
  fmt::print("{},{},{},{},{},{},{},{}\n", ranks, study.section_count(), stretch,
             wanted * recording.seconds, run.now, run.busy, run.whole_groups, planning.seconds());
}

}  // namespace
}  // namespace graze::parallel

int main(int argc, char** argv) try {
  using namespace graze;  // NOLINT(google-build-using-namespace)
  const std::vector<std::string> words(argv + 1, argv + argc);
  const continuation::PetscSession session;
  const config::StudyFile file = config::read_study_file(words.at(0), beam::built_in(), {});
  const results::ResultSource source = results::source_of(file);
  const parallel::RunContext context{
      file.studies, source, parallel::CheckpointPaths(words.at(1) + "/recorded.h5"), {}};
  const parallel::Recording recording(context);
  fmt::print("ranks,sections,stretch,work,seconds,coordinating,whole_groups,planning\n");
  for (std::size_t k = 3; k < words.size(); ++k)
    parallel::simulate(context, recording, std::stoi(words[k]), std::stod(words.at(2)));
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
