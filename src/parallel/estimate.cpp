// The cost of a study is that of a section times their number, plus that of a group's loci times
// the number of groups. Both are measured on small studies cut from it.
#include "parallel/estimate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ctime>
#include <random>
#include <utility>

#include "formats/wording.hpp"
#include "parallel/checkpoint/record.hpp"
#include "parallel/ranks/clock.hpp"
#include "results/result_rows.hpp"
#include "study/planning/layout.hpp"
#include "study/planning/serial.hpp"
#include "study/search/effort.hpp"

namespace graze::parallel {

using study::Study;

namespace {

constexpr double kSamplingSeconds = 1.5;
constexpr std::size_t kSectionsInSample = 4;
constexpr std::int64_t kMostSampledSections = 128;
constexpr double kEmptyResultBytes = 60e3;

void add_scaled(Estimate& sum, const Estimate& part, double factor) {
  sum.core_seconds += factor * part.core_seconds;
  sum.result_bytes += factor * part.result_bytes;
  sum.checkpoint_bytes += factor * part.checkpoint_bytes;
}

Estimate measure(const Study& sample) {
  Estimate cost;
  const std::clock_t start = std::clock();
  const study::Findings found = study::run_serially(sample, [&](const study::Outcome& outcome) {
    cost.checkpoint_bytes += double(to_bytes(Record{{}, outcome}).size());
  });
  cost.core_seconds = double(std::clock() - start) / CLOCKS_PER_SEC;
  results::RowCounts rows;
  for (const study::Finding& finding : found.findings) rows += results::tally_of(finding).rows;
  cost.result_bytes = double(results::RowSizes({&sample, 1}, {}).bytes(rows));
  return cost;
}

/// The axis along which the sections of a study share their loci, or else its last one.
const study::Axis* inner_axis(const Study& study) {
  int second = study.robustness ? study.model->smoothing_parameter().value_or(-1) : -1;
  if (study.loci) second = study.loci->parameter;
  for (const study::Axis& axis : study.sections) {
    if (axis.parameter == second) return &axis;
  }
  return study.sections.empty() ? nullptr : &study.sections.back();
}

/// A few sections spread along the inner axis, at a random place on the other axes.
Study cut_sample(const Study& study, std::mt19937_64& random) {
  Study sample = study;
  sample.parameters = study.section_parameters(std::int64_t(random() % study.section_count()));
  sample.sections.clear();
  sample.attractors = study::SearchLevel::none;
  sample.all_periods = false;
  sample.basins.reset();
  if (const study::Axis* inner = inner_axis(study)) {
    const std::size_t size = inner->values.size();
    const std::size_t count = std::min(size, kSectionsInSample);
    const std::size_t shift = random() % size;
    study::Axis& axis = sample.sections.emplace_back(study::Axis{inner->parameter, {}});
    for (std::size_t k = 0; k < count; ++k) {
      axis.values.push_back(inner->values[(k * size + shift) / count]);
    }
  }
  return sample;
}

/// Time integration is measured in one section: a quick search, and a coarse plane.
Estimate estimate_integration(const Study& study, Study sample) {
  constexpr int kCells = 12;
  sample.parameters = sample.section_parameters(0);
  sample.sections.clear();
  sample.loci = sample.cusp_loci = std::nullopt;
  sample.robustness.reset();
  Estimate sum;
  const auto add_extra = [&, plain = measure(sample)](const Study& with_more, double factor) {
    add_scaled(sum, measure(with_more), factor);
    add_scaled(sum, plain, -factor);
  };
  if (const study::SearchEffort whole = search_effort(study); whole.sections > 0) {
    Study searched = sample;
    searched.attractors = study::SearchLevel::quick;
    add_extra(searched, double(whole.sections) * whole.each / search_effort(searched).each);
  }
  if (study.basins) {
    study::Plane& plane = sample.basins.emplace(*study.basins);
    double factor = double(study.section_count()) * double(study.at.size());
    for (study::PlaneAxis& axis : plane) factor *= 1.0 * std::exchange(axis.count, kCells) / kCells;
    sample.at = {study.at[study.at.size() / 2]};
    // Its rows are mostly those of its motions, which do not grow with the cells.
    const Estimate before = sum;
    add_extra(sample, factor);
    const double bytes = factor * kCells * kCells * sizeof(std::int32_t);
    sum.result_bytes = before.result_bytes + bytes;
    sum.checkpoint_bytes = before.checkpoint_bytes + 2 * bytes;
  }
  return sum;
}

Estimate estimate_study(const Study& study, double seconds) {
  std::mt19937_64 random(1);
  const std::int64_t wanted = std::min(study.section_count(), kMostSampledSections);
  Estimate sum;
  int samples = 0;
  for (const Stopwatch spent;
       sum.sampled_sections < wanted && (samples == 0 || spent.seconds() < seconds); ++samples) {
    const Study sample = cut_sample(study, random);
    Study without_loci = sample;
    without_loci.loci = without_loci.cusp_loci = std::nullopt;
    if (!judges_separately(study)) without_loci.robustness.reset();
    const Estimate sections = measure(without_loci);
    add_scaled(sum, sections, double(study.section_count()) / double(sample.section_count()));
    if (study.loci || study.robustness) {
      const double groups = double(listed_groups(study)) / double(listed_groups(sample));
      add_scaled(sum, measure(sample), groups);
      add_scaled(sum, sections, -groups);
    }
    sum.sampled_sections += sample.section_count();
  }
  Estimate mean{sum.sampled_sections};
  add_scaled(mean, sum, 1.0 / samples);
  add_scaled(mean, estimate_integration(study, cut_sample(study, random)), 1);
  return mean;
}

}  // namespace

Estimate estimate_cost(std::span<const Study> studies) {
  Estimate total{.result_bytes = kEmptyResultBytes};
  for (const Study& study : studies) {
    const Estimate part = estimate_study(study, kSamplingSeconds / double(studies.size()));
    total.sampled_sections += part.sampled_sections;
    total.lacks_subharmonics = total.lacks_subharmonics || study.all_periods;
    add_scaled(total, part, 1);
  }
  return total;
}

std::string describe(const Estimate& estimate) {
  return fmt::format(
      "Estimated from {}: {:.2g} core-hours ({} on one core), a result of {}, and {} of disk "
      "while it is written.{}",
      formats::counted(estimate.sampled_sections, "section"), estimate.core_seconds / 3600,
      formats::duration_text(estimate.core_seconds), formats::size_text(estimate.result_bytes),
      formats::size_text(estimate.result_bytes + estimate.checkpoint_bytes),
      estimate.lacks_subharmonics ? " This leaves out the branches that `period_multiple: all` "
                                    "adds, and their loci, which can cost a hundred times as much."
                                  : "");
}

}  // namespace graze::parallel
