// What a study's search for attractors found, gathered from its sections and put into words.
#pragma once

#include <compare>
#include <map>
#include <set>
#include <vector>

#include "study/arcs.hpp"
#include "study/finding.hpp"

namespace graze::study {

class SearchAccount {
 public:
  /// `on_curve` is for each of the report's attractors. `gaps` are where no listed orbit is stable.
  void add_searched(const Study& study, std::int64_t section, const SearchReport& report,
                    const std::vector<bool>& on_curve, const std::vector<Gap>& gaps);
  void add_unsearched(const std::vector<Gap>& gaps) {
    unsearched_with_gaps_ += gaps.empty() ? 0 : 1;
  }
  void add(const SearchAccount& later);

  [[nodiscard]] std::vector<Note> notes(const Study& study, int index) const;

  /// For messages between ranks.
  template <class Archive>
  void serialize(Archive& archive) {
    archive(sections_, places_, starts_, unsettled_, lawless_, gap_count_, unsearched_with_gaps_,
            off_curves_, gaps_);
  }

 private:
  struct Sort {
    simulation::MotionKind kind;
    int periods;
    bool turning;
    TracingKey key;
    bool promised;

    auto operator<=>(const Sort&) const = default;
    [[nodiscard]] std::string name() const;
    [[nodiscard]] std::string advice(const Study& study) const;
    template <class Archive>
    void serialize(Archive& archive) {
      archive(kind, periods, turning, key, promised);
    }
  };
  struct Sightings {
    double amplitude = 0;  // The largest; infinite if unbounded.
    double value = 0;      // Where that is.
    std::int64_t section = 0;
    double low = 0;
    double high = 0;
    double share = 0;  // The greatest.
    std::int64_t places = 0;

    template <class Archive>
    void serialize(Archive& archive) {
      archive(amplitude, value, section, low, high, share, places);
    }
  };
  struct SearchedGap : Gap {
    std::int64_t section = 0;
    std::set<Sort> motions;

    [[nodiscard]] std::string in_words() const;
    template <class Archive>
    void serialize(Archive& archive) {
      archive(low, high, section, motions);
    }
  };

  void add(const Sort& sort, const Sightings& more);
  void keep_widest_gaps();
  [[nodiscard]] std::string scope(const Study& study) const;
  void list_motions(const Study& study, std::vector<Note>& notes) const;
  void list_gaps(const Study& study, std::vector<Note>& notes) const;

  std::int64_t sections_ = 0;
  std::int64_t places_ = 0;
  std::int64_t starts_ = 0;
  std::int64_t unsettled_ = 0;
  std::int64_t lawless_ = 0;
  std::int64_t gap_count_ = 0;
  std::int64_t unsearched_with_gaps_ = 0;
  std::map<Sort, Sightings> off_curves_;
  std::vector<SearchedGap> gaps_;
};

}  // namespace graze::study
