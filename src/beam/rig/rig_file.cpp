#include "beam/rig/rig_file.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "config/numbers.hpp"
#include "config/schema.hpp"

namespace graze::beam {
namespace {

double number_of(const YamlNode& node) { return config::evaluated(node).number(); }

/// A number in a rig file. The limits take in anything from a micromachined beam to a bridge.
template <class Member>
struct RigKey {
  const char* name;
  Member member;
  const char* unit;
  double lowest;
  double highest;

  [[nodiscard]] double read(const YamlNode& node) const {
    const double value = number_of(node);
    if (value < lowest || value > highest) {
      node.fail(fmt::format("{} is {:g}, but must be from {:g} to {:g}{}", name, value, lowest,
                            highest, unit));
    }
    return value;
  }

  [[nodiscard]] std::pair<std::string, config::schema::Json> schema() const {
    return {name,
            config::schema::described(config::schema::number(lowest, highest),
                                      fmt::format("From {:g} to {:g}{}.", lowest, highest, unit))};
  }
};

constexpr std::array kDimensionKeys = std::to_array<RigKey<double Rig::*>>({
    {"length", &Rig::length, " m", 1e-7, 100},
    {"youngs_modulus", &Rig::youngs_modulus, " Pa", 1e4, 1e13},
    {"second_moment", &Rig::second_moment, " m^4", 1e-36, 100},
    {"area", &Rig::area, " m^2", 1e-18, 100},
    {"density", &Rig::density, " kg/m^3", 1e-9, 1e5},
    {"mass", &Rig::mass, " kg", 1e-24, 1e7},
    {"mass_position", &Rig::mass_position, " m", 1e-8, 100},
    {"stop_position", &Rig::stop_position, " m", 1e-8, 100},
    {"gap", &Rig::gap, " m", 1e-12, 100},
});
constexpr RigKey<double Rig::*> kSensorKey = {"sensor_position", &Rig::sensor_position, " m", 1e-8,
                                              100};
constexpr RigKey<std::optional<double> Rig::*> kDampingKey = {"damping", &Rig::damping, " N m^2 s",
                                                              1e-40, 1e20};

constexpr std::array kMeasuredKeys = std::to_array<RigKey<std::optional<double> Measured::*>>({
    {"frequency", &Measured::frequency, " Hz", 1e-3, 1e10},
    {"xi", &Measured::xi, " (3 % is 0.03)", 1e-8, 1},
    {"alpha", &Measured::alpha, "", 0, 1e8},
    {"beta", &Measured::beta, "", -1, 1e8},
    {"nu", &Measured::nu, "", -1, 1e3},
    {"gap", &Measured::gap, " m", 1e-12, 100},
    {"forcing_ratio", &Measured::forcing_ratio, "", 1e-3, 1e3},
});

template <class Keys>
std::vector<std::string> key_names(const Keys& keys, std::vector<std::string> others = {}) {
  for (const auto& key : keys) others.emplace_back(key.name);
  return others;
}

void check_geometry(const Rig& rig, const YamlNode& root) {
  for (const char* key : {"mass_position", "stop_position", "sensor_position"}) {
    if (const YamlNode* node = root.find(key); node != nullptr && number_of(*node) > rig.length) {
      node->fail(fmt::format("{} is {:g} m, beyond the beam's length of {:g} m", key,
                             number_of(*node), rig.length));
    }
  }
  if (std::abs(rig.stop_position / rig.mass_position - 1) < 1e-3) {
    root.at("stop_position").fail("the stops are at the mass, which makes alpha infinite");
  }
  for (const YamlNode* map : {&root, root.find("measured")}) {
    const YamlNode* gap = map != nullptr ? map->find("gap") : nullptr;
    if (gap != nullptr && number_of(*gap) > rig.stop_position) {
      gap->fail(
          fmt::format("the gap is {:g} m, wider than the stops are far from the clamp; "
                      "lengths are in metres",
                      number_of(*gap)));
    }
  }
}

}  // namespace

Rig read_rig(const YamlNode& root) {
  root.allow_only(key_names(kDimensionKeys, {kSensorKey.name, kDampingKey.name, "measured"}));
  Rig rig;
  for (const auto& key : kDimensionKeys) rig.*key.member = key.read(root.at(key.name));
  const YamlNode* sensor = root.find(kSensorKey.name);
  rig.sensor_position = sensor != nullptr ? kSensorKey.read(*sensor) : rig.mass_position;
  if (const YamlNode* damping = root.find(kDampingKey.name))
    rig.damping = kDampingKey.read(*damping);
  if (const YamlNode* measured = root.find("measured")) {
    measured->allow_only(key_names(kMeasuredKeys));
    for (const auto& key : kMeasuredKeys) {
      if (const YamlNode* node = measured->find(key.name))
        rig.measured.*key.member = key.read(*node);
    }
  }
  check_geometry(rig, root);
  return rig;
}

std::string rig_schema() {
  config::schema::Members measured;
  for (const auto& key : kMeasuredKeys) measured.push_back(key.schema());
  config::schema::Members members;
  for (const auto& key : kDimensionKeys) members.push_back(key.schema());
  members.insert(
      members.end(),
      {kSensorKey.schema(), kDampingKey.schema(), {"measured", config::schema::keys(measured)}});
  return config::schema::keys(members, key_names(kDimensionKeys));
}

Rig read_rig_file(const std::string& path) { return read_rig(formats::read_yaml_file(path)); }

}  // namespace graze::beam
