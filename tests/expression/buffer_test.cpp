#include "expression/buffer.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>

namespace graze::model {
namespace {

TEST(Buffer, RecycledArraysAreAlignedAndNeverOverlap) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> log_size(0, 15);
  std::vector<Buffer> living(40);
  for (int turn = 0; turn < 4000; ++turn) {
    const std::size_t k = random() % living.size();
    ASSERT_EQ(std::ranges::count(living[k], k), living[k].size()) << turn;
    living[k] = Buffer(static_cast<std::size_t>(std::exp2(log_size(random))), k);
    ASSERT_EQ(reinterpret_cast<std::uintptr_t>(living[k].data()) % (kLanes * sizeof(double)), 0);
  }
}

}  // namespace
}  // namespace graze::model
