#include "study/audit/peaks.hpp"

#include <algorithm>
#include <cmath>

#include "orbit/outputs/meter.hpp"
#include "study/controls.hpp"

namespace graze::study {

std::vector<Fault> wrong_peaks(const Study& study, const continuation::Curve& branch,
                               std::span<const orbit::Orbit* const> orbits) {
  std::vector<Fault> faults;
  if (!study.peaks) return faults;
  const int output = *study.peaks;
  orbit::Meter meter(*study.model, *study.outputs, study.model->is_exact(branch.parameters));
  double size = 0;
  for (const orbit::Orbit* orbit : orbits)
    size = std::fmax(size, meter.read(*orbit, output, study.tolerance).size);
  for (int k = 0; k < branch.size(); ++k)
    size = std::fmax(size, std::abs(branch.outputs_at(k)[output]));
  const double noise = std::max(kAudit.least_peak, kAudit.peak_errors * study.tolerance) * size;
  const auto rise = [&](int from, int to) {
    return meter.rise(output, branch.outputs_at(from)[output], branch.outputs_at(to)[output]);
  };

  std::vector<bool> listed(branch.size());
  for (const continuation::SpecialPoint& point : branch.special)
    listed[point.point] = listed[point.point] || point.kind == continuation::PointKind::peak;
  if (branch.closed()) listed.back() = listed.front();
  for (int k = 1; k + 1 < branch.size(); ++k) {
    if (listed[k] && (rise(k - 1, k) < -noise || rise(k + 1, k) < -noise))
      faults.push_back({k, "a peak is listed, but a point beside it is higher"});
    if (!listed[k - 1] && !listed[k] && !listed[k + 1] && rise(k - 1, k) > noise &&
        rise(k + 1, k) > noise)
      faults.push_back({k, "`" + study.output_name(output) + "` has a maximum, but no peak"});
  }
  return faults;
}

}  // namespace graze::study
