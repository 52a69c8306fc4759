#include "experiment/matching/matcher.hpp"

#include <algorithm>
#include <cmath>
#include <list>
#include <numeric>

#include "experiment/matching/ending.hpp"
#include "experiment/matching/projection.hpp"
#include "study/ranges.hpp"

namespace graze::experiment {
namespace {

constexpr double kBandWidth = 0.03;  // Relative to its first point's setting.
constexpr std::size_t kMostPointsInABand = 50;

std::vector<std::vector<int>> bands_of(const Observations& observed) {
  const std::vector<Measurement>& points = observed.points;
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(
      order, {}, [&](int i) -> const auto& { return points[i].settings; });

  std::vector<std::vector<int>> bands;
  std::list<std::size_t> open;
  for (const int i : order) {
    const std::size_t count = points[i].settings.size();
    const auto near_settings = [&](std::size_t band) {  // How many, from the first.
      const std::vector<double>& first = points[bands[band].front()].settings;
      std::size_t k = 0;
      while (k < count &&
             std::abs(points[i].settings[k] - first[k]) <=
                 std::min(kBandWidth * std::abs(first[k]), observed.space.setting_reach[k]))
        ++k;
      return k;
    };
    open.remove_if([&](std::size_t band) {
      return bands[band].size() == kMostPointsInABand || (count > 0 && near_settings(band) == 0);
    });
    auto band = std::ranges::find(open, count, near_settings);
    if (band == open.end()) {
      band = open.insert(band, bands.size());
      bands.emplace_back();
    }
    bands[*band].push_back(i);
  }
  return bands;
}

void put(std::vector<double>& numbers, std::vector<double> more, std::size_t count) {
  more.resize(count, kMissing);
  numbers.insert(numbers.end(), more.begin(), more.end());
}

std::vector<double> take(std::span<const double>& numbers, std::size_t count) {
  const std::span<const double> taken = numbers.first(count);
  numbers = numbers.subspan(count);
  return {taken.begin(), taken.end()};
}

std::vector<double> encode(const Query& query) {
  std::vector<double> request = query.parameters;
  put(request,
      {static_cast<double>(query.stable_only), query.find_passed_folds ? 1.0 : 0.0,
       query.find_endings ? 1.0 : 0.0, query.search ? 1.0 : 0.0},
      4);
  request.insert(request.end(), query.free.begin(), query.free.end());
  put(request, query.sizes, query.free.size());
  return request;
}

Query decode(std::span<const double> request, std::size_t parameter_count) {
  Query query{take(request, parameter_count)};
  query.stable_only = static_cast<StableOnly>(take(request, 1)[0]);
  query.find_passed_folds = take(request, 1)[0] != 0;
  query.find_endings = take(request, 1)[0] != 0;
  query.search = take(request, 1)[0] != 0;
  for (const double index : take(request, request.size() / 2))
    query.free.push_back(static_cast<int>(index));
  query.sizes = take(request, request.size());
  return query;
}

bool is_in_jumping_sweep(const Sweeps& found, int point) {
  return std::ranges::any_of(found.jumps, [&](const Jump& jump) {
    return point >= found.sweeps[jump.sweep].first && point <= found.sweeps[jump.sweep].last;
  });
}

double passed_fold(const Section& section, const Space& space, const Measurement& point) {
  const Arc* arc = section.nearest_arc(space, space.place(point));
  if (arc == nullptr) return kMissing;
  const auto& [low, high] = arc->ends;
  if (low.turns && point.varied < low.varied) return low.varied;
  return high.turns && point.varied > high.varied ? high.varied : kMissing;
}

}  // namespace

double median_distance(const Matching& matching) {
  std::vector<double> sizes;
  for (const Match& match : matching.points) {
    if (!std::isnan(match.distance)) sizes.push_back(std::abs(match.distance));
  }
  return median(sizes);
}

Matcher::Matcher(study::Study study, const Observations& observed)
    : observed_(observed), tracer_(std::move(study), observed), bands_(bands_of(observed)) {}

std::vector<Match> Matcher::match_band(const Query& query, const std::vector<int>& band) const {
  const std::vector<Measurement>& points = observed_.points;
  continuation::Engine engine(*tracer_.study().model);
  // Widened band by band, so a stray point costs the others little.
  study::Window window = tracer_.study().vary;
  for (const int i : band) tracer_.widen(window, points[i].varied);
  const continuation::Range vary = study::with_margins(engine.model(), window);
  const auto trace = [&](std::span<const int> rows) {
    return tracer_.trace(
        engine, observed_.apparatus->with_settings(query.parameters, points[rows.back()].settings),
        window, rows, query.search);
  };
  // At the band's greatest setting, since branches appear and grow as a forcing does.
  const std::shared_ptr<const Section> shared = trace(band);

  std::vector<Match> matches;
  for (const int i : band) {
    const Measurement& point = points[i];
    const bool stable_only =
        query.stable_only == StableOnly::all ||
        (query.stable_only == StableOnly::jumping && is_in_jumping_sweep(observed_.sweeps, i));
    const Projection projection(engine, vary, observed_, query, point, stable_only);
    std::shared_ptr<const Section> own =
        point.settings == points[band.back()].settings ? shared : nullptr;
    std::optional<Match> match;
    if (own || !observed_.apparatus->is_sensitive(point))
      match = projection.from(*shared, own != nullptr);
    if (!match && !own) {
      own = trace({&i, 1});
      match = projection.from(*own, true);
    }
    if (match && query.find_passed_folds) {
      if (!own && !std::isnan(passed_fold(*shared, observed_.space, point))) own = trace({&i, 1});
      if (own) match->passed_fold = passed_fold(*own, observed_.space, point);
    }
    matches.push_back(match.value_or(Match{}));
  }
  return matches;
}

std::vector<double> Matcher::run_job(std::span<const double> request, int job) const {
  const Query query = decode(request, tracer_.study().parameters.size());
  const std::size_t responses = observed_.points[0].responses.size();
  std::vector<double> answer;
  if (job >= std::ssize(bands_)) {
    if (!query.find_endings) return answer;
    const Ending ending =
        find_ending(tracer_, observed_, query, observed_.sweeps.jumps.at(job - bands_.size()));
    answer = {ending.kind ? static_cast<double>(*ending.kind) : -1, ending.varied};
    put(answer, ending.slopes, query.free.size());
    return answer;
  }
  for (const Match& match : match_band(query, bands_[job])) {
    put(answer,
        {static_cast<double>(match.branch), match.distance, match.varied, match.passed_fold}, 4);
    put(answer, match.responses, responses);
    put(answer, match.residuals, responses);
    put(answer, match.slopes, responses * query.free.size());
  }
  return answer;
}

Matching Matcher::match(const Query& query, const RunJobs& run_jobs) const {
  const std::vector<double> request = encode(query);
  std::vector<double> answers = run_jobs ? run_jobs(request) : std::vector<double>();
  for (int job = 0; !run_jobs && job < job_count(); ++job) {
    for (const double number : run_job(request, job)) answers.push_back(number);
  }
  const std::size_t responses = observed_.points[0].responses.size();
  Matching matching{std::vector<Match>(observed_.points.size()), {}};
  std::span<const double> rest = answers;
  for (const std::vector<int>& band : bands_) {
    for (const int i : band) {
      const std::vector<double> head = take(rest, 4);
      matching.points[i] = {static_cast<Branch>(head[0]),
                            head[1],
                            head[2],
                            head[3],
                            take(rest, responses),
                            take(rest, responses),
                            take(rest, responses * query.free.size())};
    }
  }
  while (!rest.empty()) {
    const std::vector<double> head = take(rest, 2);
    Ending& ending = matching.endings.emplace_back();
    if (head[0] >= 0) ending.kind = static_cast<continuation::PointKind>(head[0]);
    ending.varied = head[1];
    ending.slopes = take(rest, query.free.size());
  }
  return matching;
}

}  // namespace graze::experiment
