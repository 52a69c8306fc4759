#include "study/planning/layout.hpp"

#include <algorithm>
#include <cmath>

#include "study/controls.hpp"

namespace graze::study {
namespace {

constexpr std::int64_t kSectionsInPlainGroup = 1024;

// The sections that differ in one parameter alone are `count` sections `stride` apart.
struct Line {
  std::int64_t count = 1;
  std::int64_t stride = 1;
};

Line line_along(const Study& study, int parameter) {
  std::int64_t stride = 1;
  for (auto axis = study.sections.rbegin(); axis != study.sections.rend(); ++axis) {
    if (axis->parameter == parameter) return {std::ssize(axis->values), stride};
    stride *= std::ssize(axis->values);
  }
  return {};
}

bool has_smoothing_loci(const Study& study) {
  return study.loci && study.loci->parameter == study.model->smoothing_parameter();
}

std::int64_t groups_along(const Study& study, int parameter) {
  return study.section_count() / line_along(study, parameter).count;
}

GroupLayout sections_along(const Study& study, int parameter, std::int64_t group) {
  const auto [count, stride] = line_along(study, parameter);
  const std::int64_t first = group / stride * stride * count + group % stride;
  GroupLayout layout{study.section_parameters(first), {}, {}};
  for (int k = 0; k < count; ++k) {
    const std::int64_t section = first + k * stride;
    layout.slots.push_back({k, section, study.section_parameters(section)[parameter]});
  }
  return layout;
}

void add_loci(GroupLayout& layout, const Window& window) {
  layout.loci = window;
  for (const double end : {window.low, window.high}) {
    if (std::none_of(layout.slots.begin(), layout.slots.end(),
                     [&](const Slot& s) { return s.value == end; })) {
      layout.slots.push_back({static_cast<int>(layout.slots.size()), kNoSection, end});
    }
  }
}

// Loci from the softest smoothing that was asked for, to one that is as good as none.
GroupLayout with_verdicts(const Study& study, GroupLayout layout) {
  const int smoothing = study.model->smoothing_parameter().value();
  double low = study.model->parameters[smoothing].highest - 1;
  for (const Slot& slot : layout.slots) low = std::min(low, slot.value);
  add_loci(layout, {smoothing, low, std::max(kVerdict.sharp, low + 1)});
  layout.judged = true;
  return layout;
}

}  // namespace

std::int64_t listed_groups(const Study& study) {
  if (study.loci) return groups_along(study, study.loci->parameter);
  if (study.robustness) return groups_along(study, study.model->smoothing_parameter().value());
  return (study.section_count() + kSectionsInPlainGroup - 1) / kSectionsInPlainGroup;
}

bool judges_separately(const Study& study) {
  return study.robustness && study.loci && !has_smoothing_loci(study);
}

GroupLayout group_layout(const Study& study, std::int64_t group) {
  if (const std::int64_t section = group - listed_groups(study); section >= 0) {
    const int smoothing = study.model->smoothing_parameter().value();
    GroupLayout layout{study.section_parameters(section), {}, {}, false};
    if (study.model->is_exact(layout.parameters)) return layout;
    layout.slots = {{0, section, layout.parameters[smoothing]}};
    return with_verdicts(study, std::move(layout));
  }
  if (study.robustness && !study.loci) {
    return with_verdicts(study,
                         sections_along(study, study.model->smoothing_parameter().value(), group));
  }
  if (study.loci) {
    GroupLayout layout = sections_along(study, study.loci->parameter, group);
    add_loci(layout, *study.loci);
    layout.judged = study.robustness && has_smoothing_loci(study);
    return layout;
  }
  GroupLayout layout;
  const std::int64_t first = group * kSectionsInPlainGroup;
  for (int k = 0; k < kSectionsInPlainGroup && first + k < study.section_count(); ++k) {
    layout.slots.push_back({k, first + k, 0});
  }
  return layout;
}

std::vector<int> groups_opened_with(const Study& study, int group) {
  std::vector<int> groups = {group};
  if (!judges_separately(study)) return groups;
  for (const Slot& slot : group_layout(study, group).slots) {
    if (slot.section != kNoSection)
      groups.push_back(static_cast<int>(listed_groups(study) + slot.section));
  }
  return groups;
}

int slice_size(const Study& study) {
  if (study.all_orbits || study.period_multiple > 1) return 1;
  return static_cast<int>(std::clamp<std::int64_t>(study.section_count() / 32, 1, 32));
}

}  // namespace graze::study
