#include "study/search/attractor_search.hpp"

#include <numeric>

#include "study/arcs.hpp"
#include "study/controls.hpp"
#include "study/search/census.hpp"
#include "study/search/start_scatter.hpp"

namespace graze::study {
namespace {

using simulation::Motion;
using simulation::Start;

class AttractorSearch {
 public:
  AttractorSearch(continuation::Engine& engine, const Study& study,
                  const std::vector<double>& parameters, const Listed& listed, double effort)
      : study_(study),
        effort_(effort),
        even_places_(static_cast<int>(std::ceil(kAttractors.places * std::sqrt(effort)))),
        integrator_(integrator_for(engine, study, parameters)),
        work_(effort * kAttractors.work *
              std::max(1.0, integrator_.model_size() / kAttractors.largest_size)),
        meter_(engine.meter(parameters)),
        atlas_(engine, study, integrator_, listed),
        scatter_(integrator_.space(), listed, low_modes(engine)) {}

  void search() {
    table_first_places();
    fill_up(kAttractors.first_starts);
    probe_scattered(kAttractors.probes, std::sqrt(for_all_periods()),
                    [&](double share) { return study_.vary.low + share * width(); });
    probe_arcs();
    if (study_.all_periods) probe_gaps();
    table_news();
    table_gaps();
    fill_up(static_cast<int>(kAttractors.starts * std::sqrt(effort_ / for_all_periods())));
    if (!study_.all_periods) return;
    probe_arcs();
    table_news();
    table_gaps();
    fill_up(kAttractors.first_starts);
  }

  void follow(const std::vector<Lead>& leads) {
    std::vector<Start> starts;
    starts.reserve(leads.size());
    for (const Lead& lead : leads) starts.push_back({place_at(lead.value), lead.state});
    probe(starts);
  }

  Catch finish() {
    Catch found;
    for (const auto& [value, fates] : tabled_) {
      if (!fates.empty())
        add_place(found.report, integrator_, meter_, atlas_, places_[indices_.at(value)], fates);
    }
    found.leads = atlas_.leads();
    found.branches = atlas_.take_kept();
    return found;
  }

 private:
  [[nodiscard]] simulation::LowModes low_modes(continuation::Engine& engine) const {
    const std::vector<double> parameters =
        integrator_.parameters_at(study_.vary.low + std::numbers::inv_pi * width());
    return {engine.plain_equations(parameters), parameters, integrator_.space()};
  }

  // That effort goes into probes, which find more than further starts at the same places.
  [[nodiscard]] double for_all_periods() const {
    return study_.all_periods ? kAttractors.for_all_periods : 1;
  }
  [[nodiscard]] double width() const { return study_.vary.high - study_.vary.low; }

  int place_at(double value) {
    const auto [entry, is_new] = indices_.emplace(value, static_cast<int>(places_.size()));
    if (is_new) places_.push_back({value});
    return entry->second;
  }

  void table(double value) {
    place_at(value);
    tabled_[value];
  }

  void table_first_places() {
    const std::size_t marks = std::min<std::size_t>(study_.at.size(), even_places_);
    for (std::size_t k = 0; k < marks; ++k) table(study_.at[k * study_.at.size() / marks]);
    const double near = continuation::kIdentity.same_point * width();
    for (int k = 0; k <= even_places_; ++k) {
      const double value = std::lerp(study_.vary.low, study_.vary.high, 1.0 * k / even_places_);
      if (tabled_.lower_bound(value - near) == tabled_.upper_bound(value + near)) table(value);
    }
  }

  // So that the result can say what the motion does wherever no orbit is stable.
  void table_gaps() {
    int left = even_places_ / 2;
    for (const auto& [low, high] : gaps_between(atlas_.arcs_in_result(), study_.vary)) {
      const auto inside = tabled_.upper_bound(low);
      if ((inside == tabled_.end() || inside->first >= high) && left-- > 0) table((low + high) / 2);
    }
  }

  // Whether the tabled places on either side of `value` have nothing like the motion.
  [[nodiscard]] bool is_news(double value, const Motion& motion) const {
    const auto is_like = [&](const Motion& other) {
      const simulation::StateSpace& space = integrator_.space();
      return other.periods == motion.periods && other.is_stable_orbit &&
             std::min(space.distance(motion.extent, other.extent),
                      space.distance(motion.extent.mirrored(), other.extent)) <
                 simulation::kSettling.alike;
    };
    auto after = tabled_.lower_bound(value);
    const auto before = after == tabled_.begin() ? after : std::prev(after);
    if (after == tabled_.end()) after = before;
    return std::ranges::none_of(std::array{before, after}, [&](const auto& entry) {
      return std::ranges::any_of(places_[indices_.at(entry->first)].motions, is_like);
    });
  }

  // What is on no curve comes first, and then the largest.
  void table_news() {
    std::vector<std::tuple<bool, double, double, const Motion*>> news;
    for (const simulation::Place& place : places_) {
      for (const Motion& motion : place.motions) {
        if (!motion.is_stable_orbit || tabled_.contains(place.value)) continue;
        const bool on_curve = atlas_.has(place.value, motion);
        if (!on_curve || motion.periods > 1)
          news.emplace_back(on_curve, -motion.extent.peak(0), place.value, &motion);
      }
    }
    std::ranges::stable_sort(
        news, {}, [](const auto& item) { return std::pair(std::get<0>(item), std::get<1>(item)); });
    int left = even_places_ / 2;
    for (const auto& [on_curve, size, value, motion] : news) {
      // One that should have been traced must be told of, however many there are.
      Attractor row;
      atlas_.explain(value, *motion, row);
      if (is_news(value, *motion) && (left-- > 0 || (row.promised && !on_curve))) table(value);
    }
  }

  std::vector<int> settle(const std::vector<Start>& starts, simulation::Patience patience) {
    std::vector<std::size_t> known;
    known.reserve(places_.size());
    for (const simulation::Place& place : places_) known.push_back(place.motions.size());
    std::vector<int> fates = simulation::settle(integrator_, places_, starts, patience);

    std::vector<std::pair<double, const Motion*>> found;
    for (std::size_t k = 0; k < places_.size(); ++k) {
      for (Motion& motion : std::span(places_[k].motions).subspan(known[k])) {
        atlas_.centre(places_[k].value, motion);
        found.emplace_back(places_[k].value, &motion);
      }
    }
    // Parents come before their side branches, and a branch starts where it is most stable.
    std::erase_if(found, [](const auto& item) { return !item.second->is_stable_orbit; });
    std::ranges::stable_sort(found, {}, [](const auto& item) {
      return std::pair(item.second->periods, item.second->lyapunov);
    });
    for (const auto& [value, motion] : found) {
      atlas_.add(value, *motion);
      scatter_.allow_for(*motion);
    }
    if (study_.all_periods) atlas_.add_side_branches(effort_ * kAttractors.work_for_side_branches);
    return fates;
  }

  void probe(const std::vector<Start>& starts) { settle(starts, {work_, true}); }

  // The work may last for only the first few starts. So the values of `at` come first in each
  // round, and the others in an order that fills the window evenly.
  void spread_out(std::vector<Start>& starts) const {
    std::map<int, std::size_t> rounds;
    std::vector<std::tuple<std::size_t, bool, double, Start>> ranked;
    ranked.reserve(starts.size());
    for (Start& start : starts) {
      const double value = places_[start.place].value;
      const std::size_t round = tabled_.at(value).size() + rounds[start.place]++;
      ranked.emplace_back(round, std::ranges::count(study_.at, value) == 0,
                          golden_share(start.place), std::move(start));
    }
    std::ranges::stable_sort(ranked, {}, [](const auto& item) {
      return std::tuple(std::get<0>(item), std::get<1>(item), std::get<2>(item));
    });
    for (std::size_t k = 0; k < starts.size(); ++k) starts[k] = std::move(std::get<3>(ranked[k]));
  }

  // Up to so many starts at each tabled place, in rounds, so that all have about as many.
  void fill_up(int count) {
    std::vector<Start> starts;
    for (int round = 0; round < count; ++round) {
      for (const auto& [value, fates] : tabled_) {
        const int place = indices_.at(value);
        if (std::ssize(fates) <= round)
          starts.push_back({place, scatter_.draw(golden_share(round + 7 * place))});
      }
    }
    if (integrator_.space().states() > simulation::kThrift.most_small_states) spread_out(starts);
    const std::vector<int> fates = settle(starts, {work_ / std::sqrt(for_all_periods())});
    for (std::size_t k = 0; k < fates.size(); ++k)
      tabled_[places_[starts[k].place].value].push_back(fates[k]);
  }

  // `place` gives the value for a share of the range that is to be probed.
  void probe_scattered(double wanted, double more, const std::function<double(double)>& place) {
    std::vector<Start> starts;
    for (int k = 1; k < wanted * more * effort_; ++k) {
      // The two sequences are incommensurate, so that places and distances are not in step.
      starts.push_back({place_at(place(golden_share(k))),
                        scatter_.draw(std::fmod(k * std::numbers::sqrt2, 1.0))});
    }
    // Newton's method costs a large model several times what the rest of a probe does.
    const bool foresees = integrator_.work_of_a_step() > 1;
    for (const Start& start : starts) {
      simulation::Place& own = places_[start.place];
      if (foresees) own.foreseen = atlas_.states_at(own.value);
    }
    settle(starts, {more * work_, true});
    for (const Start& start : starts) places_[start.place].foreseen.clear();
  }

  void probe_gaps() {
    const std::vector<Gap> gaps = gaps_between(atlas_.arcs_in_result(), study_.vary);
    if (gaps.empty()) return;
    double total = 0;
    for (const auto& [low, high] : gaps) total += high - low;
    probe_scattered(kAttractors.probes_in_gaps, 1, [&](double share) {
      double rest = share * total;
      for (const auto& [low, high] : gaps) {
        if (rest < high - low) return low + rest;
        rest -= high - low;
      }
      return gaps.back().high;
    });
  }

  void probe_arcs() {
    std::vector<Start> starts;
    for (; arcs_probed_ < atlas_.arcs().size(); ++arcs_probed_) {
      const std::vector<Atlas::Sample>& samples = atlas_.arcs()[arcs_probed_].samples;
      const double length =
          std::min(samples.back().value - samples.front().value, kAttractors.longest_arc * width());
      if (length < kAttractors.shortest_arc * width()) continue;
      add_probes_beyond(samples.front(), -length, starts);
      add_probes_beyond(samples.back(), length, starts);
    }
    probe(starts);
  }

  void add_probes_beyond(const Atlas::Sample& end, double length, std::vector<Start>& starts) {
    if (end.value == study_.vary.low || end.value == study_.vary.high) return;
    for (const double share : kAttractors.beyond_arc) {
      const double value = end.value + share * length;
      if (value <= study_.vary.low || value >= study_.vary.high) continue;
      for (const double disturbance : kAttractors.disturbances)
        starts.push_back({place_at(value), scatter_.disturb(end.states[0], disturbance)});
    }
  }

  const Study& study_;
  double effort_;
  int even_places_;
  simulation::Integrator integrator_;
  double work_;
  orbit::Meter& meter_;
  Atlas atlas_;
  StartScatter scatter_;
  std::vector<simulation::Place> places_;
  std::map<double, int> indices_;              // Of the places, by value.
  std::map<double, std::vector<int>> tabled_;  // By value, the fates of the scattered starts.
  std::size_t arcs_probed_ = 0;
};

}  // namespace

Catch search_for_attractors(continuation::Engine& engine, const Study& study,
                            const std::vector<double>& parameters, const Listed& listed,
                            double effort) {
  AttractorSearch search(engine, study, parameters, listed, effort);
  search.search();
  return search.finish();
}

Catch follow_leads(continuation::Engine& engine, const Study& study,
                   const std::vector<double>& parameters, const Listed& listed,
                   const std::vector<Lead>& leads) {
  AttractorSearch search(engine, study, parameters, listed, 1);
  search.follow(leads);
  return search.finish();
}

}  // namespace graze::study
